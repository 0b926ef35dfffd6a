/**
 * Why a cell aged: two electrode curves fitted to each checkup's OCV test, and the lithium and
 * active material that they show to be lost.
 */
@NullMarked
package org.cellrig.estimation.internal.modes;

import org.jspecify.annotations.NullMarked;
