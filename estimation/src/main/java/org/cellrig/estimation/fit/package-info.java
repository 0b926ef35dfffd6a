/** Fits the cell model to the findings of checkups, and says how well it fits. */
@NullMarked
package org.cellrig.estimation.fit;

import org.jspecify.annotations.NullMarked;
