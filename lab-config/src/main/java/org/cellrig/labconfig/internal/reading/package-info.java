/** Reads lab and campaign files, a class for each section, and checks them against one another. */
@NullMarked
package org.cellrig.labconfig.internal.reading;

import org.jspecify.annotations.NullMarked;
