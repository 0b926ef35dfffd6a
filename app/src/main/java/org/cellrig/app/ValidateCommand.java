package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "validate")
final class ValidateCommand {}
