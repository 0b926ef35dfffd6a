/** Protocols as checked values, and the error that names a place in a file. */
@NullMarked
package org.cellrig.protocols;

import org.jspecify.annotations.NullMarked;
