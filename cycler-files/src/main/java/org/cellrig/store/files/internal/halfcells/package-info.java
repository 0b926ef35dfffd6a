/** Half-cell measurements as labs save them, read into electrode curves. */
@NullMarked
package org.cellrig.store.files.internal.halfcells;

import org.jspecify.annotations.NullMarked;
