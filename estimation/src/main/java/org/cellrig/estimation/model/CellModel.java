package org.cellrig.estimation.model;

/**
 * A cell type as estimators see it: V = OCV + R0 I + U1 + U2, with U1 and U2 across RC pairs.
 * Implementations never change, and can be shared between threads.
 */
public interface CellModel {
  /** The capacity when new of the cells that it describes. */
  double newCapacityAh();

  /**
   * Fills {@code out} with the circuit at one operating point, and allocates nothing. Beyond the
   * fitted range the answer stays finite and OCV keeps rising with SOC.
   *
   * @param temperatureC NaN means the model's reference temperature
   */
  void evaluate(double soc, double soh, double temperatureC, Circuit out);

  /** As {@link #evaluate}, but it need fill only the OCV, its derivatives and the hysteresis. */
  default void evaluateOcv(double soc, double soh, double temperatureC, Circuit out) {
    evaluate(soc, soh, temperatureC, out);
  }

  /** How far real cells stray from this model. */
  ModelNoise noise();

  /** The shape of those errors, as {@code bayes} needs it. */
  default ErrorModel errors() {
    return ErrorModel.UNLEARNED;
  }
}
