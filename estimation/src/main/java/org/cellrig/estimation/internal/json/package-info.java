/** Numbered formats of JSON documents, and the way from each to the next. */
@NullMarked
package org.cellrig.estimation.internal.json;

import org.jspecify.annotations.NullMarked;
