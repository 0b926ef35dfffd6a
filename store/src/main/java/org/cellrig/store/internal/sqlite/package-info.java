/** A connection to an SQLite file, with its log and its lock. */
@NullMarked
package org.cellrig.store.internal.sqlite;

import org.jspecify.annotations.NullMarked;
