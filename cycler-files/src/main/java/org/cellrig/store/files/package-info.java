/** Cycler exports and manifests, read as people save them. */
@NullMarked
package org.cellrig.store.files;

import org.jspecify.annotations.NullMarked;
