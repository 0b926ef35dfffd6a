/** Requests and replies over TCP and serial lines, each with a time-out. */
@NullMarked
package org.cellrig.drivers.link;

import org.jspecify.annotations.NullMarked;
