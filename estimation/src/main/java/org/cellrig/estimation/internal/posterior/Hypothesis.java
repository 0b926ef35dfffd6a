package org.cellrig.estimation.internal.posterior;

import org.cellrig.estimation.internal.voltage.ErrorSource;
import org.cellrig.estimation.model.ErrorModel;

/**
 * One Gaussian of the posterior: an extended Kalman filter over SOC, SOH, the current sensor's
 * offset and the voltage errors. It stays narrow enough for its own linearisation to hold.
 */
final class Hypothesis {
  static final int SOC = 0;
  static final int SOH = 1;

  /** The current sensor's offset, as a C-rate. */
  static final int OFFSET = 2;

  /** What the unseen past still adds to the voltage, as a C-rate through the slow RC pair. */
  static final int PAST = 3;

  /** The lasting error sources follow, each in units of its sigma. */
  static final int ERRORS = 4;

  /** How the curve and the resistance change past the oldest training cell, in the same units. */
  static final int CUT_OFF = ERRORS + ErrorSource.LASTING;

  static final int GROWTH = CUT_OFF + 1;

  /** The modes come last. */
  static final int MODES = GROWTH + 1;

  /** Below this C-rate, what the past was no longer matters. */
  private static final double FORGOTTEN = 0.01;

  /** Five sigmas, squared. */
  private static final double WILD = 25;

  private static final double LOWEST_SOH = 0.2;
  private static final double HIGHEST_SOH = 1.5;

  final double[] mean;
  double logWeight;

  /** The part of its weight that came from the prior. */
  double logPrior;

  /** Whether it takes the {@link UnseenLoad} to have been steady. */
  final boolean steady;

  /** Whether it takes the cell to sit behind a large resistance that wanders. */
  final boolean poorContact;

  /** The squared, normalised innovations so far, with the old ones fading. */
  double misfit;

  /** Whether the last voltage was far outside what it expected. */
  boolean startled;

  /** The lower triangle, by rows. */
  private final double[] covariance;

  private final int states;

  Hypothesis(int states, boolean steady, boolean poorContact) {
    this.poorContact = poorContact;
    this.states = states;
    mean = new double[states];
    covariance = new double[states * (states + 1) / 2];
    this.steady = steady;
  }

  static int states(ErrorModel errors) {
    return MODES + errors.population().modesV().size();
  }

  /** This error, in units of its sigma. */
  double error(ErrorSource source) {
    return mean[ERRORS + source.ordinal()];
  }

  double covariance(int row, int column) {
    return covariance[index(row, column)];
  }

  /** A worse fit than the training cells' widens the answer; a better one does not narrow it. */
  double widening(double freedom) {
    return Math.max(1, misfit / freedom);
  }

  void set(int state, double value, double sigma) {
    mean[state] = value;
    covariance[index(state, state)] = sigma * sigma;
  }

  void disturb(int state, double variance) {
    covariance[index(state, state)] += variance;
  }

  /**
   * Moves on to the next bin.
   *
   * @param moved net charge, as a share of the new capacity
   * @param memory what each state keeps of itself
   * @param noise the variance that each state gains
   */
  void predict(double moved, double hours, double[] memory, double[] noise) {
    double soh = mean[SOH];
    double change = (moved - mean[OFFSET] * hours) / soh;
    double perSoh = -change / soh;
    double perOffset = -hours / soh;
    mean[SOC] += change;
    double[] p = covariance;
    p[0] += perSoh * covariance(SOH, SOC) + perOffset * covariance(OFFSET, SOC);
    for (int k = 1; k < states; k++) {
      p[index(k, SOC)] += perSoh * covariance(k, SOH) + perOffset * covariance(k, OFFSET);
    }
    p[0] += perSoh * covariance(SOH, SOC) + perOffset * covariance(OFFSET, SOC);
    int at = 0;
    for (int row = 0; row < states; row++) {
      double kept = memory[row];
      mean[row] *= kept;
      for (int column = 0; column <= row; column++) {
        p[at++] *= kept * memory[column];
      }
      p[at - 1] += noise[row];
    }
  }

  /**
   * Takes in one voltage, and weighs this hypothesis by how well it foresaw it. The size of the
   * errors is itself uncertain, which makes the likelihood Student's t.
   *
   * @param residualV measured less predicted, before the error states
   * @param slopes the voltage's derivative in each state
   * @param freedom the degrees of freedom behind {@link #misfit}
   * @param gain scratch space
   */
  void update(double residualV, double[] slopes, double noiseV2, double freedom, double[] gain) {
    double[] p = covariance;
    int at = 0;
    for (int row = 0; row < states; row++) {
      double sum = 0;
      double slope = slopes[row];
      for (int column = 0; column < row; column++) {
        sum += p[at] * slopes[column];
        gain[column] += p[at++] * slope;
      }
      gain[row] = sum + p[at++] * slope;
    }
    double variance = noiseV2;
    double innovation = residualV;
    for (int k = 0; k < states; k++) {
      variance += slopes[k] * gain[k];
      innovation -= k >= PAST ? slopes[k] * mean[k] : 0;
    }
    double inverse = 1 / variance;
    double surprise = innovation * innovation * inverse;
    logWeight -=
        0.5 * (Math.log(variance * misfit) + (freedom + 1) * Math.log(1 + surprise / misfit));
    // A wild voltage counts against a hypothesis in full, but moves it only so far.
    double tamed = Math.min(surprise, WILD * Math.max(1, misfit / freedom));
    startled = surprise > tamed;
    inverse *= startled ? tamed / surprise : 1;
    misfit += tamed;
    correct(gain, inverse, innovation);
  }

  /** Takes in a direct measurement of SOC, and weighs this hypothesis by it. */
  void observeSoc(double soc, double sigma, double[] column) {
    double variance = covariance[0] + sigma * sigma;
    double innovation = soc - mean[SOC];
    // With Student's tails, since a poor contact can feign the end of a discharge.
    logWeight -=
        0.5 * Math.log(variance) + 4 * Math.log1p(innovation * innovation / (7 * variance));
    for (int row = 0; row < states; row++) {
      column[row] = covariance(row, SOC);
    }
    correct(column, 1 / Math.max(variance, innovation * innovation / WILD), innovation);
  }

  private void correct(double[] gain, double inverse, double innovation) {
    int at = 0;
    for (int row = 0; row < states; row++) {
      double share = gain[row] * inverse;
      mean[row] += share * innovation;
      for (int column = 0; column <= row; column++) {
        covariance[at++] -= share * gain[column];
      }
    }
    mean[SOH] = Math.max(LOWEST_SOH, Math.min(HIGHEST_SOH, mean[SOH]));
  }

  /** Whether another is within this squared Mahalanobis distance, over SOC and SOH. */
  boolean agreesWith(Hypothesis other, double distance) {
    double soc = other.mean[SOC] - mean[SOC];
    double soh = other.mean[SOH] - mean[SOH];
    double[] p = covariance;
    return p[2] * soc * soc - 2 * p[1] * soc * soh + p[0] * soh * soh
            < distance * (p[0] * p[2] - p[1] * p[1])
        && poorContact == other.poorContact
        && (steady == other.steady
            || covariance(PAST, PAST) + other.covariance(PAST, PAST) < FORGOTTEN * FORGOTTEN);
  }

  /** Becomes the Gaussian with the mean and covariance of the two together. */
  void absorb(Hypothesis other) {
    double ratio = Math.exp(other.logWeight - logWeight);
    double share = ratio / (1 + ratio);
    int at = 0;
    for (int row = 0; row < states; row++) {
      double apart = (1 - share) * (other.mean[row] - mean[row]);
      for (int column = 0; column <= row; column++, at++) {
        double between = apart * (other.mean[column] - mean[column]);
        covariance[at] += share * (other.covariance[at] - covariance[at] + between);
      }
    }
    for (int k = 0; k < states; k++) {
      mean[k] += share * (other.mean[k] - mean[k]);
    }
    misfit += share * (other.misfit - misfit);
    logWeight += Math.log1p(ratio);
    logPrior += share * (other.logPrior - logPrior);
  }

  private static int index(int row, int column) {
    return row >= column ? row * (row + 1) / 2 + column : column * (column + 1) / 2 + row;
  }
}
