package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "inspect")
final class InspectCommand {}
