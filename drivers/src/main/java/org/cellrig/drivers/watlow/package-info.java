/** Chambers with a Watlow F4 or F4T controller, over Modbus RTU and Modbus TCP. */
@NullMarked
package org.cellrig.drivers.watlow;

import org.jspecify.annotations.NullMarked;
