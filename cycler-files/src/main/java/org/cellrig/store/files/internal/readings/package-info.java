/** A file's rows, the quantities read from them, and the warnings about them. */
@NullMarked
package org.cellrig.store.files.internal.readings;

import org.jspecify.annotations.NullMarked;
