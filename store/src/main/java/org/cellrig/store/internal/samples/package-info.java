/** Samples and estimates as compact rows, in blocks. */
@NullMarked
package org.cellrig.store.internal.samples;

import org.jspecify.annotations.NullMarked;
