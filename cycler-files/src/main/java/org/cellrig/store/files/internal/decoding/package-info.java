/** From a file's bytes to rows. */
@NullMarked
package org.cellrig.store.files.internal.decoding;

import org.jspecify.annotations.NullMarked;
