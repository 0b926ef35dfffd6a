/** Keithley SourceMeters of the 2400 and 2450 families, and their emulator. */
@NullMarked
package org.cellrig.drivers.keithley;

import org.jspecify.annotations.NullMarked;
