/** The command that writes a study's report. */
@NullMarked
package org.cellrig.app.internal.report;

import org.jspecify.annotations.NullMarked;
