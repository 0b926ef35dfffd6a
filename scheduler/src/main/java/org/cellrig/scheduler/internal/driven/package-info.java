/** A channel to which cellrig sends each set-point. */
@NullMarked
package org.cellrig.scheduler.internal.driven;

import org.jspecify.annotations.NullMarked;
