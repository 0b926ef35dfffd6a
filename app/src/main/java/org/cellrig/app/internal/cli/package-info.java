/** What all commands share: their output, tables, progress, flag values and failures. */
@NullMarked
package org.cellrig.app.internal.cli;

import org.jspecify.annotations.NullMarked;
