package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "check")
final class CheckCommand {}
