/** The papers' experiments, rerun with seeded noise, and their published figures. */
@NullMarked
package org.cellrig.estimation.study;

import org.jspecify.annotations.NullMarked;
