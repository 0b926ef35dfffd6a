package org.cellrig.store;

/** The moment at which a cell entered one of the states of {@link Entry.CellStatus}. */
public record StateChange(String cell, double benchTimeS, String state) {}
