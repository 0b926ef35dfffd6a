package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "fit")
final class FitCommand {}
