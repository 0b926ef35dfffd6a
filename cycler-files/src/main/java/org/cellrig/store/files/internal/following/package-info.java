/** The driver that follows the files which a cycler's software keeps writing or exporting. */
@NullMarked
package org.cellrig.store.files.internal.following;

import org.jspecify.annotations.NullMarked;
