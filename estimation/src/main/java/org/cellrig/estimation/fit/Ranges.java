package org.cellrig.estimation.fit;

/** What the data behind a model covered. Outside these, its answers are guesses. */
public record Ranges(Range soh, Range temperatureC, Range voltageV, Range currentA) {}
