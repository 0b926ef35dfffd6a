/** How old a cell was at each of its checkups. */
@NullMarked
package org.cellrig.store.internal.ages;

import org.jspecify.annotations.NullMarked;
