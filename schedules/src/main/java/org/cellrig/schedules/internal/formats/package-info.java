/** Writes numbered steps in each maker's file format. */
@NullMarked
package org.cellrig.schedules.internal.formats;

import org.jspecify.annotations.NullMarked;
