/** The commands that probe and emulate instruments. */
@NullMarked
package org.cellrig.app.internal.instruments;

import org.jspecify.annotations.NullMarked;
