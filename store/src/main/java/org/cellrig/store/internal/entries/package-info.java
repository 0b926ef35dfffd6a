/** Entries to rows and back, a transaction at a time. */
@NullMarked
package org.cellrig.store.internal.entries;

import org.jspecify.annotations.NullMarked;
