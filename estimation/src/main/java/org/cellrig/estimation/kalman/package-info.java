/** The Kalman filters of the literature, and the Coulomb counting that they are compared with. */
@NullMarked
package org.cellrig.estimation.kalman;

import org.jspecify.annotations.NullMarked;
