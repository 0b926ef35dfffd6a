/** A campaign on a bench: its start, its steering, its changes and its end. */
@NullMarked
package org.cellrig.scheduler.internal.campaign;

import org.jspecify.annotations.NullMarked;
