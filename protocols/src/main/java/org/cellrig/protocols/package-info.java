/** The step language: protocols as checked values, and the parser that makes them. */
@NullMarked
package org.cellrig.protocols;

import org.jspecify.annotations.NullMarked;
