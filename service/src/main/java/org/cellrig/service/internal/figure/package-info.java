/** Figures, each drawn as SVG and written as CSV from the same points. */
@NullMarked
package org.cellrig.service.internal.figure;

import org.jspecify.annotations.NullMarked;
