package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "report")
final class ReportCommand {}
