package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "estimate")
final class EstimateCommand {}
