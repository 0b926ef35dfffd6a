package org.cellrig.estimation.internal.modes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A cell's voltage as the difference of its electrodes' potentials (Birkl et al., J. Power Sources
 * 341 (2017) 373). After q Ah of charge from empty, the negative holds x = x0 + q / Qn and the
 * positive y = (Li - x Qn) / Qp.
 *
 * <p>Three more unknowns keep the test's polarisation out of the modes. One is a voltage, added on
 * charge and taken off on discharge. The others are how far each electrode's surface runs ahead of
 * its bulk, which only a test in both directions can show.
 */
final class BalanceModel {
  /** The first three unknowns are the logarithms of Li, Qn and Qp, in Ah. */
  static final int LITHIUM = 0;

  static final int NEGATIVE = 1;
  static final int POSITIVE = 2;
  static final int EMPTY_X = 3;
  static final int POLARISATION_V = 4;
  static final int LEAD_X = 5;
  static final int LEAD_Y = 6;
  static final int UNKNOWNS = 7;

  /** Weak pulls towards no polarisation: 50 mV, or a lead of 1 %, cost as 1 mV at one reading. */
  private static final double[] PULLS = {0, 0, 0, 0, 0.02, 0.1, 0.1};

  /** In cell capacities. Without a bound, a sliver of any curve could be stretched to fit. */
  private static final double LARGEST_ELECTRODE = 5;

  /** Two-point Gauss quadrature gives the mean over a reading's width. */
  private static final double NODE = 0.5 / Math.sqrt(3);

  private final PotentialTable negative;
  private final PotentialTable positive;
  private final OcvTest test;

  BalanceModel(PotentialTable negative, PotentialTable positive, OcvTest test) {
    this.negative = negative;
    this.positive = positive;
    this.test = test;
  }

  /** Balances across the whole of both curves, each of which meets the test's end voltages. */
  List<double[]> guesses() {
    Comparator<OcvTest.Reading> byCharge = Comparator.comparingDouble(OcvTest.Reading::chargeAh);
    OcvTest.Reading low = Collections.min(test.readings(), byCharge);
    OcvTest.Reading high = Collections.max(test.readings(), byCharge);
    List<double[]> guesses = new ArrayList<>();
    for (int full = 6; full <= 20; full++) {
      double highX = negative.along(full / 20.0);
      double highY = positive.lithiumAt(high.voltageV() + negative.potentialV(highX));
      for (int empty = 8; empty <= 20; empty++) {
        double lowY = positive.along(empty / 20.0);
        double lowX = negative.lithiumAt(positive.potentialV(lowY) - low.voltageV());
        addGuess(low, high, new double[] {lowX, highX, lowY, highY}, guesses);
        // On a flat positive the voltage does not place the top, so try its very end as well.
        addGuess(low, high, new double[] {lowX, highX, lowY, positive.along(0.02)}, guesses);
      }
      for (double empty : new double[] {0.02, 0.05, 0.1, 0.2, 0.3}) {
        double lowX = negative.along(empty);
        double lowY = positive.lithiumAt(low.voltageV() + negative.potentialV(lowX));
        addGuess(low, high, new double[] {lowX, highX, lowY, highY}, guesses);
      }
    }
    return guesses;
  }

  /** The contents are x at the low and at the high reading, and then y at each. */
  private static void addGuess(
      OcvTest.Reading low, OcvTest.Reading high, double[] contents, List<double[]> guesses) {
    double movedAh = high.chargeAh() - low.chargeAh();
    double negativeAh = movedAh / (contents[1] - contents[0]);
    double positiveAh = movedAh / (contents[2] - contents[3]);
    double[] guess = new double[UNKNOWNS];
    guess[LITHIUM] = Math.log(contents[0] * negativeAh + contents[2] * positiveAh);
    guess[NEGATIVE] = Math.log(negativeAh);
    guess[POSITIVE] = Math.log(positiveAh);
    guess[EMPTY_X] = contents[0] - low.chargeAh() / negativeAh;
    if (Arrays.stream(guess).allMatch(Double::isFinite)) {
      guesses.add(guess);
    }
  }

  /** How far an electrode's potential moves from 10 to 90 % of the test's charge. */
  double swingV(double[] unknowns, int electrode) {
    double emptyAh = unknowns[EMPTY_X] * Math.exp(unknowns[NEGATIVE]);
    DoubleUnaryOperator potentialV =
        share -> {
          double inNegativeAh = emptyAh + share * test.capacityAh();
          double inPositiveAh = Math.exp(unknowns[LITHIUM]) - inNegativeAh;
          double sitesAh = Math.exp(unknowns[electrode]);
          return electrode == NEGATIVE
              ? negative.potentialV(inNegativeAh / sitesAh)
              : positive.potentialV(inPositiveAh / sitesAh);
        };
    return Math.abs(potentialV.applyAsDouble(0.9) - potentialV.applyAsDouble(0.1));
  }

  int rows() {
    return test.readings().size() + UNKNOWNS;
  }

  /**
   * The weighted residual of each reading, and then the pull on each unknown.
   *
   * @param jacobian zeros, to be filled with their derivatives, or null
   */
  double[] residuals(double[] unknowns, double @Nullable [][] jacobian) {
    double lithiumAh = Math.exp(unknowns[LITHIUM]);
    double negativeAh = Math.exp(unknowns[NEGATIVE]);
    double positiveAh = Math.exp(unknowns[POSITIVE]);
    double emptyAh = unknowns[EMPTY_X] * negativeAh;
    double[] residuals = new double[rows()];
    int row = 0;
    for (OcvTest.Reading reading : test.readings()) {
      int lead = test.bothWays() ? reading.direction() : 0;
      double weight = reading.weight() / 2;
      for (int side = -1; side <= 1; side += 2) {
        double chargeAh = reading.chargeAh() + side * NODE * reading.widthAh();
        double x = (emptyAh + chargeAh) / negativeAh + lead * unknowns[LEAD_X];
        double bulkY = (lithiumAh - emptyAh - chargeAh) / positiveAh;
        double y = bulkY - lead * unknowns[LEAD_Y];
        double voltageV =
            positive.potentialV(y)
                - negative.potentialV(x)
                + reading.direction() * unknowns[POLARISATION_V];
        residuals[row] += weight * (voltageV - reading.voltageV());
        if (jacobian != null) {
          double perX = -weight * negative.slopeV(x);
          double perY = weight * positive.slopeV(y);
          double[] slopes = jacobian[row];
          slopes[LITHIUM] += perY * lithiumAh / positiveAh;
          slopes[NEGATIVE] -= perX * chargeAh / negativeAh + perY * emptyAh / positiveAh;
          slopes[POSITIVE] -= perY * bulkY;
          slopes[EMPTY_X] += perX - perY * negativeAh / positiveAh;
          slopes[POLARISATION_V] += weight * reading.direction();
          slopes[LEAD_X] += perX * lead;
          slopes[LEAD_Y] -= perY * lead;
        }
      }
      row++;
    }
    for (int k = 0; k < UNKNOWNS; k++) {
      residuals[row + k] = PULLS[k] * unknowns[k];
      if (jacobian != null) {
        jacobian[row + k][k] = PULLS[k];
      }
    }
    for (int k = NEGATIVE; k <= POSITIVE; k++) {
      double excess = unknowns[k] - Math.log(LARGEST_ELECTRODE * test.capacityAh());
      residuals[row + k] = Math.max(0, excess);
      if (jacobian != null && excess > 0) {
        jacobian[row + k][k] = 1;
      }
    }
    return residuals;
  }

  /** The sum of the squares of {@link #residuals}. */
  double cost(double[] unknowns) {
    double sum = 0;
    for (double residual : residuals(unknowns, null)) {
      sum += residual * residual;
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }
}
