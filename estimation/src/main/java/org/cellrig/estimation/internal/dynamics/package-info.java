/** How a cell's voltage follows its load in time, for the fit and every estimator alike. */
@NullMarked
package org.cellrig.estimation.internal.dynamics;

import org.jspecify.annotations.NullMarked;
