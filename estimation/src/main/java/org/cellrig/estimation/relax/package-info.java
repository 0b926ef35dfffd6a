/** SOC and SOH from a short rest in a charge: Jiang, Shi and Moura, arXiv:2408.01127. */
@NullMarked
package org.cellrig.estimation.relax;

import org.jspecify.annotations.NullMarked;
