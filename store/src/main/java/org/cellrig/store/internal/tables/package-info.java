/** The tables of a study's results: pulses, polynomials, differential curves and modes, as CSV. */
@NullMarked
package org.cellrig.store.internal.tables;

import org.jspecify.annotations.NullMarked;
