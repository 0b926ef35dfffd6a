package org.cellrig.store.files.internal.halfcells;

/** One row of a half-cell file, in the file's own units. */
record HalfCellPoint(double capacity, double voltage) {}
