/** Tasks on an instrument's link, and the threads that run them when they are due. */
@NullMarked
package org.cellrig.scheduler.internal.lanes;

import org.jspecify.annotations.NullMarked;
