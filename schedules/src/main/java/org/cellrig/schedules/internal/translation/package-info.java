/**
 * Turns a protocol into the numbered steps that a cycler's own software can hold, or says why not.
 */
@NullMarked
package org.cellrig.schedules.internal.translation;

import org.jspecify.annotations.NullMarked;
