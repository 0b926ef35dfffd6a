/** The commands that inspect and import cycler files. */
@NullMarked
package org.cellrig.app.internal.files;

import org.jspecify.annotations.NullMarked;
