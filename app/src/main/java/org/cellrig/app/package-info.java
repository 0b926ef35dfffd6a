/** The command line. */
@NullMarked
package org.cellrig.app;

import org.jspecify.annotations.NullMarked;
