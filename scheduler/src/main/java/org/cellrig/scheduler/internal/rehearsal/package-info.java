/** Runs a campaign on simulated cells, to see what it comes to. */
@NullMarked
package org.cellrig.scheduler.internal.rehearsal;

import org.jspecify.annotations.NullMarked;
