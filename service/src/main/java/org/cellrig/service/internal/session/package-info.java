/** A campaign or a bench with all that goes round it in a process. */
@NullMarked
package org.cellrig.service.internal.session;

import org.jspecify.annotations.NullMarked;
