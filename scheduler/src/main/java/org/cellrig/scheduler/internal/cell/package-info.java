/** A cell's way through its plan, whoever drives its channel. */
@NullMarked
package org.cellrig.scheduler.internal.cell;

import org.jspecify.annotations.NullMarked;
