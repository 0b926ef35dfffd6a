/** Shows a study in a browser as it is written, and passes commands on to its run. */
@NullMarked
package org.cellrig.app.dashboard;

import org.jspecify.annotations.NullMarked;
