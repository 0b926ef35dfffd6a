/** Finds the sweeps, rests and pulses in a recording, from its signal alone. */
@NullMarked
package org.cellrig.estimation.internal.recognition;

import org.jspecify.annotations.NullMarked;
