package org.cellrig.store;

/** A value with its place in a series that only grows, so that a reader can go on from it. */
public record Numbered<T>(long number, T value) {}
