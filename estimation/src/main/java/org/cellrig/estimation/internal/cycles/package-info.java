/** Which cycles of a schedule that cellrig did not write count as checkups. */
@NullMarked
package org.cellrig.estimation.internal.cycles;

import org.jspecify.annotations.NullMarked;
