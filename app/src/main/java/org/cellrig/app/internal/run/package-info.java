/** The commands that write, check, run, steer and watch a campaign. */
@NullMarked
package org.cellrig.app.internal.run;

import org.jspecify.annotations.NullMarked;
