/** Espec chambers with a P300 or SCP-220 controller, over their ASCII protocol. */
@NullMarked
package org.cellrig.drivers.espec;

import org.jspecify.annotations.NullMarked;
