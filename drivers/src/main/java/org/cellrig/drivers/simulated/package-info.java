/** Cells, channels and chambers that stand in for hardware. */
@NullMarked
package org.cellrig.drivers.simulated;

import org.jspecify.annotations.NullMarked;
