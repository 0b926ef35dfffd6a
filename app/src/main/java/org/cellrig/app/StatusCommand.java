package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "status")
final class StatusCommand {}
