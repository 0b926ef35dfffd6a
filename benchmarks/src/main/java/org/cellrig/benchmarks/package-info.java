/** Measures cellrig against its peers and its targets. */
@NullMarked
package org.cellrig.benchmarks;

import org.jspecify.annotations.NullMarked;
