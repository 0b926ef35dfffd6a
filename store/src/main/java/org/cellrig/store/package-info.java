/** A study's SQLite database. */
@NullMarked
package org.cellrig.store;

import org.jspecify.annotations.NullMarked;
