/** Maccor testers over MacNet, followed or driven in direct mode, and their emulator. */
@NullMarked
package org.cellrig.drivers.maccor;

import org.jspecify.annotations.NullMarked;
