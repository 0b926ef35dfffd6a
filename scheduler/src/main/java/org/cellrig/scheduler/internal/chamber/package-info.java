/** Thermal chambers, the turns that cells take at them, and borrowed sensors. */
@NullMarked
package org.cellrig.scheduler.internal.chamber;

import org.jspecify.annotations.NullMarked;
