/** The default estimator: a posterior over SOC and SOH under a voltage error that is learned. */
@NullMarked
package org.cellrig.estimation.bayes;

import org.jspecify.annotations.NullMarked;
