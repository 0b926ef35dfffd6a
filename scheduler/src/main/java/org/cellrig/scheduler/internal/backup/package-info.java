/** Backs a running study up at intervals. */
@NullMarked
package org.cellrig.scheduler.internal.backup;

import org.jspecify.annotations.NullMarked;
