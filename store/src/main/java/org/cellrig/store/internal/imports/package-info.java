/** Cycler files into recordings. */
@NullMarked
package org.cellrig.store.internal.imports;

import org.jspecify.annotations.NullMarked;
