/** The cyclers' own binary files: the point where a format plugs in, and a reader for each. */
@NullMarked
package org.cellrig.store.files.internal.formats;

import org.jspecify.annotations.NullMarked;
