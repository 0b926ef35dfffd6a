/** Neware cyclers, through the XML API of BTS 8, and their emulator. */
@NullMarked
package org.cellrig.drivers.neware;

import org.jspecify.annotations.NullMarked;
