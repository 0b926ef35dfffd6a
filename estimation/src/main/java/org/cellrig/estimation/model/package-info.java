/** The equivalent-circuit model of a cell type over SOC, SOH and temperature. */
@NullMarked
package org.cellrig.estimation.model;

import org.jspecify.annotations.NullMarked;
