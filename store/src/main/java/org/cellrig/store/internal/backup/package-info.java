/** Checked copies of a study in another folder, thinned with age. */
@NullMarked
package org.cellrig.store.internal.backup;

import org.jspecify.annotations.NullMarked;
