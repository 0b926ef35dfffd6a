/** Learns from the training cells how they depart from the circuit, and calibrates the answers. */
@NullMarked
package org.cellrig.estimation.internal.learning;

import org.jspecify.annotations.NullMarked;
