/** A schedule file for each protocol of a campaign, with its name and what to know of it. */
@NullMarked
package org.cellrig.schedules.internal.campaign;

import org.jspecify.annotations.NullMarked;
