/** The streaming interface of every SOC and SOH estimator: a sample in, an estimate out. */
@NullMarked
package org.cellrig.estimation;

import org.jspecify.annotations.NullMarked;
