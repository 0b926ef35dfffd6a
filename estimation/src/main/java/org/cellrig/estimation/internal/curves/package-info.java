/** What papers print of one checkup: its differential curves, its pulses and its polynomials. */
@NullMarked
package org.cellrig.estimation.internal.curves;

import org.jspecify.annotations.NullMarked;
