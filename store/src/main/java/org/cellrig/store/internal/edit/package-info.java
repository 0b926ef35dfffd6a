/** Corrections to a study, which are shown first and can be undone. */
@NullMarked
package org.cellrig.store.internal.edit;

import org.jspecify.annotations.NullMarked;
