/** Finds the cycles and checkups in the exports of a cell's whole life. It touches no database. */
@NullMarked
package org.cellrig.store.internal.life;

import org.jspecify.annotations.NullMarked;
