/** Drives a source meter that speaks SCPI, given the few commands that differ between models. */
@NullMarked
package org.cellrig.drivers.scpi;

import org.jspecify.annotations.NullMarked;
