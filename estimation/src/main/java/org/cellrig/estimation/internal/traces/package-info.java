/** A trace with the true SOC of each of its points, as a fit replays it. */
@NullMarked
package org.cellrig.estimation.internal.traces;

import org.jspecify.annotations.NullMarked;
