/** Scores estimators on cells that their model has not seen, against Coulomb counting. */
@NullMarked
package org.cellrig.estimation.validation;

import org.jspecify.annotations.NullMarked;
