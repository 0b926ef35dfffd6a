/** The voltage that {@code bayes} expects of a stretch of samples, and the ways it can be wrong. */
@NullMarked
package org.cellrig.estimation.internal.voltage;

import org.jspecify.annotations.NullMarked;
