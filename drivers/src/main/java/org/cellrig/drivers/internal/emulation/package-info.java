/** Emulated instruments' serial numbers, and a bench of them that needs no socket or thread. */
@NullMarked
package org.cellrig.drivers.internal.emulation;

import org.jspecify.annotations.NullMarked;
