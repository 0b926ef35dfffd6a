/** Estimates each cell's state from its stored samples, and refits the model after checkups. */
@NullMarked
package org.cellrig.scheduler.live;

import org.jspecify.annotations.NullMarked;
