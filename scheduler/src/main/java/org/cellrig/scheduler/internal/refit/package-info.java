/** Fits each cell type's model again after a round of checkups, and says which one applies. */
@NullMarked
package org.cellrig.scheduler.internal.refit;

import org.jspecify.annotations.NullMarked;
