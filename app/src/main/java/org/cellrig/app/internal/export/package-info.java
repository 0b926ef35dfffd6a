/** The commands that write a study or a model for other programs. */
@NullMarked
package org.cellrig.app.internal.export;

import org.jspecify.annotations.NullMarked;
