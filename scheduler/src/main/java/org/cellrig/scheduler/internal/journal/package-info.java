/** From readings to commits: the clock, the charge count, recordings and the journal. */
@NullMarked
package org.cellrig.scheduler.internal.journal;

import org.jspecify.annotations.NullMarked;
