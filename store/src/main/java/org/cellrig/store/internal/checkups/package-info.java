/** The analysis of a study's checkups, and its cache. */
@NullMarked
package org.cellrig.store.internal.checkups;

import org.jspecify.annotations.NullMarked;
