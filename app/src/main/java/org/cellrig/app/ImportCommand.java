package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "import")
final class ImportCommand {}
