package org.cellrig.estimation.bayes;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The ways in which one cell's voltage departs from the mean of its kind. Each is a Gauss-Markov
 * process that fades as charge moves and as time passes; {@link Prediction} gives its effect.
 */
enum ErrorSource {
  /** In volts: the OCV curve's own bumps. */
  OFFSET(0.005, 0.3, 36_000),
  /** A share of the overpotential: this cell's resistance, contacts and temperature. */
  RESISTANCE(0.15, 5, 360_000),
  /** A share of the overpotential that varies along the curve. */
  LOCAL_RESISTANCE(0.05, 0.3, 36_000),
  /** A share of the voltage that a lasting current builds up, which pulses do not show. */
  SUSTAINED(0.05, 5, 360_000),
  /** In SOC: the curve's features come early or late. */
  SHIFT(0.005, 0.5, 360_000),
  /** A share of the voltage that recent changes of current have set moving. */
  RELAXATION(0.05, Double.POSITIVE_INFINITY, Binner.LAG_S),
  /** A share of the hysteresis. */
  HYSTERESIS(0.3, 0.3, 36_000),
  /** In volts, new in each bin. */
  NOISE(0.001, 0, 0),
  /** A share of the overpotential, new in each bin. */
  LOAD_NOISE(0.02, 0, 0),
  /** In SOC, new in each bin. */
  SHIFT_NOISE(0.001, 0, 0);

  static final List<ErrorSource> ALL = List.of(values());

  /** How many sources have a memory. They come first. */
  static final int LASTING = (int) ALL.stream().filter(source -> source.spanS > 0).count();

  final double defaultSigma;
  private final double spanSoc;
  private final double spanS;

  ErrorSource(double defaultSigma, double spanSoc, double spanS) {
    this.defaultSigma = defaultSigma;
    this.spanSoc = spanSoc;
    this.spanS = spanS;
  }

  /** Every source's sigma, in order, from those that a model file names. */
  static double[] sigmas(Map<String, Double> named) {
    return ALL.stream().mapToDouble(s -> named.getOrDefault(s.key(), s.defaultSigma)).toArray();
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The correlation between one bin and the next. */
  double memory(Bin from, Bin to, double capacityAh) {
    if (spanS == 0) {
      return 0;
    }
    double moved = Math.abs(to.chargeAh() - from.chargeAh()) / capacityAh;
    return Math.exp(-moved / spanSoc - (to.timeS() - from.timeS()) / spanS);
  }
}
