package org.cellrig.store;

/** A checkup that someone has kept out of fits and validation, and why. */
public record Exclusion(String cell, int checkup, String reason) {}
