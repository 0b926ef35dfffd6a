/** A bench: its instruments and chambers, and the leases on its channels. */
@NullMarked
package org.cellrig.scheduler.internal.bench;

import org.jspecify.annotations.NullMarked;
