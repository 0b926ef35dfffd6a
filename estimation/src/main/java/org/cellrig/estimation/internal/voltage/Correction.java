package org.cellrig.estimation.internal.voltage;

import java.util.Arrays;
import java.util.List;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.model.ErrorModel;
import org.jspecify.annotations.Nullable;

/**
 * The mean error of the circuit. It is linear in four measures of the load, which are bounded so
 * that an untested current cannot throw it far. Each comes with a spline in SOC whose coefficients
 * are a spline in SOH plus a quadratic in temperature.
 */
public final class Correction {
  public static final int LOADS = 4;

  /** The first loads do not depend on the current: one, and the hysteresis branch. */
  public static final int RESTING_LOADS = 2;

  /** How far past the learned ages their trend is followed. */
  private static final double SOH_REACH = 0.1;

  /** The modes are stored at their size for this SOH. */
  private static final double MODE_SOH = 0.9;

  private static final double GROWTH_PER_SOH = 5;
  private static final double OLDEST_GROWING = 0.7;

  public final Spline soc;
  public final Spline soh;

  /** The SOH splines, then the temperature terms. */
  public final int conditions;

  public final double[] load = new double[LOADS];
  public final double[] warmth;

  public double voltageV;
  public double perSocV;
  public double perSohV;

  /** What one standard deviation of each mode adds, and its slopes. */
  public final double[] modeV;

  public final double[] modePerSocV;
  public double modeGrowthPerSoh;

  private final double[][] modesV;
  private final double[] loadedModeV;
  private final ErrorModel.MeanError mean;
  private final double[] coefficientsV;

  /** For the present bin, by SOC knot and SOH spline, filled as hypotheses come to need it. */
  private final double[] loadedV;

  private final boolean[] ready;
  private @Nullable Bin present;

  public Correction(ErrorModel errors) {
    mean = errors.mean();
    soc = new Spline(0, 1, mean.socPieces());
    soh = new Spline(errors.sohLow(), errors.sohHigh(), mean.sohPieces());
    warmth = new double[mean.hotC() > mean.coldC() ? 2 : 0];
    conditions = soh.size() + warmth.length;
    coefficientsV = withAllLoads(mean.coefficientsV());
    modesV =
        errors.population().modesV().stream()
            .map(mode -> mode.stream().mapToDouble(Double::doubleValue).toArray())
            .toArray(double[][]::new);
    modeV = new double[modesV.length];
    modePerSocV = new double[modesV.length];
    loadedModeV = new double[soc.size() * modesV.length];
    if ((coefficientsV.length != 0 && coefficientsV.length != size())
        || Arrays.stream(modesV).anyMatch(mode -> mode.length != modeSize())) {
      throw new EstimationException("the model's errors are damaged: fit it again");
    }
    loadedV = new double[soc.size() * soh.size()];
    ready = new boolean[soc.size()];
  }

  /** A model of format 1 has no coefficients for the last load. */
  private double[] withAllLoads(List<Double> stored) {
    if (stored.size() * LOADS != size() * (LOADS - 1)) {
      return stored.stream().mapToDouble(Double::doubleValue).toArray();
    }
    double[] all = new double[size()];
    for (int k = 0; k < stored.size(); k++) {
      all[k + k / (LOADS - 1)] = stored.get(k);
    }
    return all;
  }

  public int size() {
    return soc.size() * conditions * LOADS;
  }

  public int modeSize() {
    return soc.size() * LOADS;
  }

  /** Cells part ways as they age, so the modes grow from half their size at first. */
  public static double modeGrowth(double soh) {
    return 1 + GROWTH_PER_SOH * (MODE_SOH - Math.max(OLDEST_GROWING, Math.min(1, soh)));
  }

  public int index(int socKnot, int condition) {
    return (socKnot * conditions + condition) * LOADS;
  }

  private void load(Bin bin) {
    present = bin;
    load[0] = 1;
    load[1] = bin.branch();
    load[2] = bin.saturatedRate();
    load[3] = bin.diffusionRate();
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
  public void place(Bin bin, double atSoc, double atSoh) {
    if (bin != present) {
      load(bin);
    }
    soc.at(atSoc, 0);
    soh.at(atSoh, SOH_REACH);
  }

  /** Sets the voltage and its slopes. */
  public void evaluate(Bin bin, double atSoc, double atSoh) {
    voltageV = 0;
    perSocV = 0;
    perSohV = 0;
    if (coefficientsV.length == 0) {
      return;
    }
    place(bin, atSoc, atSoh);
    Arrays.fill(modeV, 0);
    Arrays.fill(modePerSocV, 0);
    double growth = modeGrowth(atSoh);
    modeGrowthPerSoh = atSoh > OLDEST_GROWING && atSoh < 1 ? -GROWTH_PER_SOH / growth : 0;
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
      for (int mode = 0; mode < modeV.length; mode++) {
        double coefficient = growth * loadedModeV[knot * modeV.length + mode];
        modeV[mode] += soc.value[i] * coefficient;
        modePerSocV[mode] += soc.slope[i] * coefficient;
      }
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
    for (int mode = 0; mode < modeV.length; mode++) {
      loadedModeV[knot * modeV.length + mode] =
          BandedLeastSquares.dot(knot * LOADS, load, modesV[mode]);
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
