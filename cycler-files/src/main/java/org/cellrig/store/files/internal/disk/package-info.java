/** Gets at files that other programs may be holding. */
@NullMarked
package org.cellrig.store.files.internal.disk;

import org.jspecify.annotations.NullMarked;
