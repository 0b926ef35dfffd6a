/** What the drivers of cyclers and source meters have in common, whoever makes them. */
@NullMarked
package org.cellrig.drivers.cycler;

import org.jspecify.annotations.NullMarked;
