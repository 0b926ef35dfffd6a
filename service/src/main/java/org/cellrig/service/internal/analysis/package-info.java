/** Fits and validates the cells of a stored study, one cell type at a time. */
@NullMarked
package org.cellrig.service.internal.analysis;

import org.jspecify.annotations.NullMarked;
