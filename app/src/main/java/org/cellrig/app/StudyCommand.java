package org.cellrig.app;

import picocli.CommandLine.Command;

@Command(name = "study")
final class StudyCommand {}
