package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "export")
final class ExportCommand {}
