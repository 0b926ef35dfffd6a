/** Arbin cyclers over CTI, followed or driven through a generic schedule, and their emulator. */
@NullMarked
package org.cellrig.drivers.arbin;

import org.jspecify.annotations.NullMarked;
