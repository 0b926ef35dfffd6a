package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "init")
final class InitCommand {}
