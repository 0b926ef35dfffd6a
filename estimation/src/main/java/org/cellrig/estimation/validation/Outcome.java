package org.cellrig.estimation.validation;

import org.cellrig.estimation.Estimate;

/**
 * How one estimator did on one case.
 *
 * @param estimate its last answer, or the reason why it gave none
 */
public record Outcome(String estimator, Case on, Estimate estimate, Errors soc, Errors soh) {
  public boolean declined() {
    return estimate.declined() != null;
  }
}
