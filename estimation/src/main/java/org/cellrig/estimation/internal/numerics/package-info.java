/** Linear algebra and robust statistics that know nothing of cells. */
@NullMarked
package org.cellrig.estimation.internal.numerics;

import org.jspecify.annotations.NullMarked;
