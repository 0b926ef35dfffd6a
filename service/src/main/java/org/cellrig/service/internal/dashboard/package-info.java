/** What the dashboard's routes say of a study. Unknown numbers are NaN. */
@NullMarked
package org.cellrig.service.internal.dashboard;

import org.jspecify.annotations.NullMarked;
