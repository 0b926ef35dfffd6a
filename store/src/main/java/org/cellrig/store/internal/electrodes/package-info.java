/** The electrode curves that a study remembers, and the degradation modes that follow from them. */
@NullMarked
package org.cellrig.store.internal.electrodes;

import org.jspecify.annotations.NullMarked;
