/** The commands that install and remove the bench as a service. */
@NullMarked
package org.cellrig.app.internal.autostart;

import org.jspecify.annotations.NullMarked;
