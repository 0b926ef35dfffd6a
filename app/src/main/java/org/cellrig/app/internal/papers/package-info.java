/** The {@code study} commands, which repeat the papers' experiments. */
@NullMarked
package org.cellrig.app.internal.papers;

import org.jspecify.annotations.NullMarked;
