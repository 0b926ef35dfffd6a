/** What the scheduler may ask of a cycler or a chamber, and how drivers are found. */
@NullMarked
package org.cellrig.drivers;

import org.jspecify.annotations.NullMarked;
