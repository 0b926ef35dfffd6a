/** The entry point of the command line. Its commands are in {@code internal}, by topic. */
@NullMarked
package org.cellrig.app;

import org.jspecify.annotations.NullMarked;
