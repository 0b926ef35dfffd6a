package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "pause")
final class PauseCommand {}
