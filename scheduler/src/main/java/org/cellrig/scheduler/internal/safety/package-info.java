/** What keeps a cell from running: trip limits, checks on its channel, and interlocks. */
@NullMarked
package org.cellrig.scheduler.internal.safety;

import org.jspecify.annotations.NullMarked;
