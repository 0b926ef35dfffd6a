/** One protocol's steps: their order, their set-points and their ends. */
@NullMarked
package org.cellrig.scheduler.internal.steps;

import org.jspecify.annotations.NullMarked;
