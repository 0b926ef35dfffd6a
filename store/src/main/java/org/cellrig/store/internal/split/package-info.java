/** Stores a cell's long exports as checkups and aging, and adds to them as the exports grow. */
@NullMarked
package org.cellrig.store.internal.split;

import org.jspecify.annotations.NullMarked;
