/** Writes results to disk without harming what is there. */
@NullMarked
package org.cellrig.service.internal.disk;

import org.jspecify.annotations.NullMarked;
