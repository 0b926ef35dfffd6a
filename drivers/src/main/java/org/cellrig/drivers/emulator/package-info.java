/** Serves instruments' wire protocols on this computer, backed by the simulated bench. */
@NullMarked
package org.cellrig.drivers.emulator;

import org.jspecify.annotations.NullMarked;
