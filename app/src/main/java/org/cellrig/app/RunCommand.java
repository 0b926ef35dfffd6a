package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "run")
final class RunCommand {}
