package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "collect")
final class CollectCommand {}
