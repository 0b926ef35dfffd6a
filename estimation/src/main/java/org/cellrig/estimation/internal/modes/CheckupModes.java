package org.cellrig.estimation.internal.modes;

import java.util.List;

/**
 * One checkup's degradation modes. Unknown numbers are NaN.
 *
 * @param lli the loss of lithium inventory, including lithium that was lost with active material
 * @param lamNegative the loss of the negative electrode's active material
 * @param lithiumAh the lithium in both electrodes, as the next two are their capacities
 * @param rmseV of the fit, from 1 to 99 % of the test's charge
 * @param test the test that was fitted, in words, or empty if there was none
 * @param remarks what could not be told or should be doubted, and why
 */
public record CheckupModes(
    String cell,
    int checkup,
    double soh,
    Mode lli,
    Mode lamNegative,
    Mode lamPositive,
    double lithiumAh,
    double negativeAh,
    double positiveAh,
    double rmseV,
    String test,
    List<String> remarks) {
  public CheckupModes {
    remarks = List.copyOf(remarks);
  }

  /** Whether the checkup had a test that the electrode curves could be fitted to. */
  public boolean fitted() {
    return !Double.isNaN(rmseV);
  }
}
