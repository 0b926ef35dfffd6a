/** Recordings, and what can be recognised in their signal. */
@NullMarked
package org.cellrig.estimation.signal;

import org.jspecify.annotations.NullMarked;
