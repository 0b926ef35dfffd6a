/** Channels that run step files of cellrig's making, and the emulator's way to run such a file. */
@NullMarked
package org.cellrig.drivers.internal.stepfile;

import org.jspecify.annotations.NullMarked;
