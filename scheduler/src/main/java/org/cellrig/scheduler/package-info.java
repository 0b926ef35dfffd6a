/** Runs a campaign on a bench. */
@NullMarked
package org.cellrig.scheduler;

import org.jspecify.annotations.NullMarked;
