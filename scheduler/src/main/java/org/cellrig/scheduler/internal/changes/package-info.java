/** What an edit of a campaign means for each of its cells. */
@NullMarked
package org.cellrig.scheduler.internal.changes;

import org.jspecify.annotations.NullMarked;
