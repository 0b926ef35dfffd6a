/** A channel whose schedule the maker's software runs. */
@NullMarked
package org.cellrig.scheduler.internal.followed;

import org.jspecify.annotations.NullMarked;
