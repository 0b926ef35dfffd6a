package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "demo")
final class DemoCommand {}
