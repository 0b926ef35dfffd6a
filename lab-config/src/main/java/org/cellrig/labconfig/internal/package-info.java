/** Rules that hold between plans, within one campaign or across several on a bench. */
@NullMarked
package org.cellrig.labconfig.internal;

import org.jspecify.annotations.NullMarked;
