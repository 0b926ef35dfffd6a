/** The numbered formats of a study, and the way from each to the next. */
@NullMarked
package org.cellrig.store.internal.format;

import org.jspecify.annotations.NullMarked;
