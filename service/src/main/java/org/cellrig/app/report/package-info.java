/** Writes a study's results as one HTML file that needs no script and no network. */
@NullMarked
package org.cellrig.app.report;

import org.jspecify.annotations.NullMarked;
