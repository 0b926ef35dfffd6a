/** Samples, summaries and models, written for the tools that labs use. */
@NullMarked
package org.cellrig.store.export;

import org.jspecify.annotations.NullMarked;
