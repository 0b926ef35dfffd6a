/** Cuts a protocol into the stretches that a Neware can run without a decision from cellrig. */
@NullMarked
package org.cellrig.schedules.internal.stretches;

import org.jspecify.annotations.NullMarked;
