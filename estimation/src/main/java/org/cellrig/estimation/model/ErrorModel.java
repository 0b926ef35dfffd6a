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
    MeanError mean,
    Population population) {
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

  /** One that knows nothing of the population. */
  public ErrorModel(
      Basis basis,
      Map<String, Double> sigmas,
      double sohLow,
      double sohHigh,
      double socScale,
      double sohScale,
      Experience experience,
      MeanError mean) {
    this(basis, sigmas, sohLow, sohHigh, socScale, sohScale, experience, mean, Population.UNKNOWN);
  }

  public ErrorModel withPopulation(Population newPopulation) {
    return new ErrorModel(
        basis, sigmas, sohLow, sohHigh, socScale, sohScale, experience, mean, newPopulation);
  }

  public ErrorModel withMean(MeanError newMean) {
    return new ErrorModel(
        basis, sigmas, sohLow, sohHigh, socScale, sohScale, experience, newMean, population);
  }

  public ErrorModel withSpread(
      Basis newBasis, Map<String, Double> newSigmas, double newSocScale, double newSohScale) {
    return new ErrorModel(
        newBasis,
        newSigmas,
        sohLow,
        sohHigh,
        newSocScale,
        newSohScale,
        experience,
        mean,
        population);
  }

  /** Where the sigmas come from, from the strongest evidence to none. */
  public enum Basis {
    HELD_OUT_CELLS,
    ONE_CELL,
    DEFAULTS
  }

  /**
   * The training checkups as a sample of the cell type.
   *
   * @param sohs their SOH, from which the first guess comes
   * @param modesV the main directions in which checkups of one age differ, for one standard
   *     deviation: splines in SOC as in {@link MeanError}, ordered by knot, then load
   * @param poorContacts the share of cells expected to sit behind a large series resistance
   * @param lower the trust in a partial cycle that reaches the lower part of the curve
   * @param upper the trust in one that stays above it
   */
  public record Population(
      List<Double> sohs, List<List<Double>> modesV, double poorContacts, Trust lower, Trust upper) {
    public static final Population UNKNOWN =
        new Population(List.of(), List.of(), 0.01, Trust.FULL, Trust.FULL);

    private static final int MOST_MODES = 32;

    public Population {
      sohs = List.copyOf(sohs);
      modesV = modesV.stream().map(List::copyOf).toList();
      if (!(poorContacts > 0 && poorContacts <= 1)
          || modesV.size() > MOST_MODES
          || !sohs.stream().allMatch(soh -> soh > 0 && Double.isFinite(soh))) {
        throw new IllegalArgumentException(
            "the population's ages, modes or contacts are impossible");
      }
    }

    public Population trusted(Trust newLower, Trust newUpper) {
      return new Population(sohs, modesV, poorContacts, newLower, newUpper);
    }
  }

  /**
   * How much say the voltages have in SOH, against the first guess.
   *
   * @param power to which their likelihood is raised, above 0 and up to 1
   * @param doubt the odds that they say nothing true of SOH
   */
  public record Trust(double power, double doubt) {
    public static final Trust FULL = new Trust(1, 0);

    public Trust {
      if (!(power > 0 && power <= 1 && doubt >= 0 && Double.isFinite(doubt))) {
        throw new IllegalArgumentException(
            "a power is above 0 and up to 1, and a doubt is 0 or more");
      }
    }

    /** This share of the way to another. */
    public Trust towards(Trust other, double share) {
      return new Trust(
          Math.min(1, power + share * (other.power - power)),
          Math.max(0, doubt + share * (other.doubt - doubt)));
    }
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
