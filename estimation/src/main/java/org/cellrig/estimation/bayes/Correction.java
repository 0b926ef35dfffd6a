package org.cellrig.estimation.bayes;

import java.util.Arrays;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.model.ErrorModel;
import org.jspecify.annotations.Nullable;

/**
 * The mean error of the circuit. It is linear in three measures of the load, which are bounded so
 * that an untested current cannot throw it far. Each comes with a spline in SOC whose coefficients
 * are a spline in SOH plus a quadratic in temperature.
 */
final class Correction {
  static final int LOADS = 3;

  /** The first loads do not depend on the current: one, and the hysteresis branch. */
  static final int RESTING_LOADS = 2;

  /** How far past the learned ages their trend is followed. */
  private static final double SOH_REACH = 0.1;

  final Spline soc;
  final Spline soh;

  /** The SOH splines, then the temperature terms. */
  final int conditions;

  final double[] load = new double[LOADS];
  final double[] warmth;

  double voltageV;
  double perSocV;
  double perSohV;

  private final ErrorModel.MeanError mean;
  private final double[] coefficientsV;

  /** For the present bin, by SOC knot and SOH spline, filled as hypotheses come to need it. */
  private final double[] loadedV;

  private final boolean[] ready;
  private @Nullable Bin present;

  Correction(ErrorModel errors) {
    mean = errors.mean();
    soc = new Spline(0, 1, mean.socPieces());
    soh = new Spline(errors.sohLow(), errors.sohHigh(), mean.sohPieces());
    warmth = new double[mean.hotC() > mean.coldC() ? 2 : 0];
    conditions = soh.size() + warmth.length;
    coefficientsV = mean.coefficientsV().stream().mapToDouble(Double::doubleValue).toArray();
    if (coefficientsV.length != 0 && coefficientsV.length != size()) {
      throw new EstimationException("the model's errors are damaged: fit it again");
    }
    loadedV = new double[soc.size() * soh.size()];
    ready = new boolean[soc.size()];
  }

  int size() {
    return soc.size() * conditions * LOADS;
  }

  int index(int socKnot, int condition) {
    return (socKnot * conditions + condition) * LOADS;
  }

  private void load(Bin bin) {
    present = bin;
    load[0] = 1;
    load[1] = bin.branch();
    load[2] = bin.saturatedRate();
    if (warmth.length > 0) {
      double temperatureC = Double.isNaN(bin.temperatureC()) ? 25 : bin.temperatureC();
      double share = (temperatureC - mean.coldC()) / (mean.hotC() - mean.coldC());
      warmth[0] = Math.max(-1, Math.min(1, 2 * share - 1));
      warmth[1] = warmth[0] * warmth[0];
    }
    Arrays.fill(ready, false);
  }

  /** Moves the loads and the splines to one operating point. */
  @SuppressWarnings("ReferenceEquality") // Only a shortcut, for the many hypotheses of one bin.
  void place(Bin bin, double atSoc, double atSoh) {
    if (bin != present) {
      load(bin);
    }
    soc.at(atSoc, 0);
    soh.at(atSoh, SOH_REACH);
  }

  /** Sets the voltage and its slopes. */
  void evaluate(Bin bin, double atSoc, double atSoh) {
    voltageV = 0;
    perSocV = 0;
    perSohV = 0;
    if (coefficientsV.length == 0) {
      return;
    }
    place(bin, atSoc, atSoh);
    for (int i = 0; i < soc.active(); i++) {
      int knot = soc.first + i;
      if (!ready[knot]) {
        prepare(knot);
      }
      double level = 0;
      double trend = 0;
      for (int j = 0; j < soh.active(); j++) {
        double coefficient = loadedV[knot * soh.size() + soh.first + j];
        level += soh.value[j] * coefficient;
        trend += soh.slope[j] * coefficient;
      }
      voltageV += soc.value[i] * level;
      perSocV += soc.slope[i] * level;
      perSohV += soc.value[i] * trend;
    }
  }

  /** The SOH splines sum to one, so the temperature's part can be added to each of them. */
  private void prepare(int knot) {
    double thermalV = 0;
    for (int k = 0; k < warmth.length; k++) {
      thermalV += warmth[k] * loaded(knot, soh.size() + k);
    }
    for (int j = 0; j < soh.size(); j++) {
      loadedV[knot * soh.size() + j] = thermalV + loaded(knot, j);
    }
    ready[knot] = true;
  }

  private double loaded(int knot, int condition) {
    int start = index(knot, condition);
    double sum = 0;
    for (int k = 0; k < LOADS; k++) {
      sum += load[k] * coefficientsV[start + k];
    }
    return sum;
  }
}
