/** The command that writes a campaign's protocols as a cycler's own files. */
@NullMarked
package org.cellrig.app.internal.schedule;

import org.jspecify.annotations.NullMarked;
