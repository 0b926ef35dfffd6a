package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "probe")
final class ProbeCommand {}
