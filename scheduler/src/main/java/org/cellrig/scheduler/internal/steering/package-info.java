/** What a person can ask of a campaign, and what is answered. */
@NullMarked
package org.cellrig.scheduler.internal.steering;

import org.jspecify.annotations.NullMarked;
