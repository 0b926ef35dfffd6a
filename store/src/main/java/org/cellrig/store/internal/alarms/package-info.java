/** A study's alarms and warnings, and who has acknowledged them. */
@NullMarked
package org.cellrig.store.internal.alarms;

import org.jspecify.annotations.NullMarked;
