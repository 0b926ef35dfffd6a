package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "stop")
final class StopCommand {}
