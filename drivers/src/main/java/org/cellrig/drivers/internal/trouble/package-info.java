/** Faults that a user causes on a simulated bench, to see the alarms and practise the response. */
@NullMarked
package org.cellrig.drivers.internal.trouble;

import org.jspecify.annotations.NullMarked;
