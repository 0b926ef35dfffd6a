/** The computer's record of outputs that may be on, and its locks on channels. */
@NullMarked
package org.cellrig.scheduler.internal.outputs;

import org.jspecify.annotations.NullMarked;
