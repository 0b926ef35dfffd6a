package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "resume")
final class ResumeCommand {}
