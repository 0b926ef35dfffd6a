/** Estimators that are other programs, spoken to in lines of JSON over their standard streams. */
@NullMarked
package org.cellrig.service.internal.programs;

import org.jspecify.annotations.NullMarked;
