/** Runs the estimators and the Coulomb count on a campaign's samples, as they are stored. */
@NullMarked
package org.cellrig.scheduler.internal.live;

import org.jspecify.annotations.NullMarked;
