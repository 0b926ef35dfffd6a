/** From rows to readings: finds the header, and what each column holds. */
@NullMarked
package org.cellrig.store.files.internal.recognising;

import org.jspecify.annotations.NullMarked;
