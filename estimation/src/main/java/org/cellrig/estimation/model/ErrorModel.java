package org.cellrig.estimation.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How the training cells departed from the circuit: on average, and each in its own way.
 *
 * @param basis what was held out to measure the errors
 * @param sigmas the standard deviation of each source of error, by name; one that is missing takes
 *     its default
 * @param sohLow the lowest SOH that was learned from
 * @param sohHigh the highest
 * @param socScale what the posterior's spread in SOC is multiplied by
 * @param sohScale the same for SOH
 */
public record ErrorModel(
    Basis basis,
    Map<String, Double> sigmas,
    double sohLow,
    double sohHigh,
    double socScale,
    double sohScale,
    Experience experience,
    MeanError mean) {
  /** For a model that comes with no measurements. */
  public static final ErrorModel UNLEARNED =
      new ErrorModel(Basis.DEFAULTS, Map.of(), 0.8, 1, 1, 1, Experience.NONE, MeanError.NONE);

  public ErrorModel {
    sigmas = Collections.unmodifiableMap(new TreeMap<>(sigmas));
    if (!(sohLow > 0 && sohLow <= sohHigh && socScale > 0 && sohScale > 0)
        || !sigmas.values().stream().allMatch(sigma -> sigma > 0 && Double.isFinite(sigma))) {
      throw new IllegalArgumentException("the error model's sigmas or SOH range are impossible");
    }
  }

  public ErrorModel withMean(MeanError newMean) {
    return new ErrorModel(basis, sigmas, sohLow, sohHigh, socScale, sohScale, experience, newMean);
  }

  public ErrorModel withSpread(
      Basis newBasis, Map<String, Double> newSigmas, double newSocScale, double newSohScale) {
    return new ErrorModel(
        newBasis, newSigmas, sohLow, sohHigh, newSocScale, newSohScale, experience, mean);
  }

  /** Where the sigmas come from, from the strongest evidence to none. */
  public enum Basis {
    HELD_OUT_CELLS,
    ONE_CELL,
    DEFAULTS
  }

  /**
   * The conditions that the training cells were in.
   *
   * @param ratesBySoc for equal bands of SOC, the C-rates that lasted for minutes, and their swings
   * @param coldC the lowest temperature, or NaN
   */
  public record Experience(List<List<Double>> ratesBySoc, double coldC, double hotC) {
    static final Experience NONE = new Experience(List.of(), Double.NaN, Double.NaN);

    public Experience {
      ratesBySoc = ratesBySoc.stream().map(List::copyOf).toList();
    }
  }

  /**
   * The mean of measured less modelled voltage, as quadratic splines in SOC and SOH, one for each
   * measure of the load.
   *
   * @param sohPieces how many pieces span the SOH range; 0 where there was one age only
   * @param coldC the lowest temperature learned from; equal to {@code hotC} if there was only one
   * @param coefficientsV ordered by SOC knot, then condition, then load
   */
  public record MeanError(
      int socPieces, int sohPieces, double coldC, double hotC, List<Double> coefficientsV) {
    private static final int MOST_PIECES = 1000;

    public static final MeanError NONE = new MeanError(0, 0, 0, 0, List.of());

    public MeanError {
      coefficientsV = List.copyOf(coefficientsV);
      if (Math.min(socPieces, sohPieces) < 0 || Math.max(socPieces, sohPieces) > MOST_PIECES) {
        throw new IllegalArgumentException("a spline has from 0 to " + MOST_PIECES + " pieces");
      }
    }
  }
}
