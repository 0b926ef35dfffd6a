package org.cellrig.store.internal.life;

import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of a life that make one recording.
 *
 * @param checkup which of the life's checkups it is part of, from 0, or null for aging
 * @param cycle for a checkup, the cycle in which its first test ran; for aging, the first
 * @param startS seconds since the life began, or NaN if the files do not show it
 */
public record Span(
    long firstRow,
    long endRow,
    @Nullable Integer checkup,
    int cycle,
    int lastCycle,
    double startS) {}
