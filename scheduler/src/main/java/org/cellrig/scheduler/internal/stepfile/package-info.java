/** Cells whose cycler runs their protocols by itself, from a step file for each stretch. */
@NullMarked
package org.cellrig.scheduler.internal.stepfile;

import org.jspecify.annotations.NullMarked;
