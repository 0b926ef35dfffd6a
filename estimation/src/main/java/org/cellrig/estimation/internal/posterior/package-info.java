/** The sum of Gaussians over SOC and SOH that {@code bayes} keeps, and its answer. */
@NullMarked
package org.cellrig.estimation.internal.posterior;

import org.jspecify.annotations.NullMarked;
