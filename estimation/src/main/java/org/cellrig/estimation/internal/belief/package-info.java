/** Hands what one estimator knows of a cell on to the next. */
@NullMarked
package org.cellrig.estimation.internal.belief;

import org.jspecify.annotations.NullMarked;
