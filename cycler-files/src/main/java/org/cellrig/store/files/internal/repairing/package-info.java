/** Checks readings against physics, repairs them, and reports each repair. */
@NullMarked
package org.cellrig.store.files.internal.repairing;

import org.jspecify.annotations.NullMarked;
