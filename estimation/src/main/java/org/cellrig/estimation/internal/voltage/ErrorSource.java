package org.cellrig.estimation.internal.voltage;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cellrig.estimation.internal.dynamics.LoadHistory;

/**
 * The ways in which one cell's voltage departs from the mean of its kind. Each is a Gauss-Markov
 * process that fades as charge moves and as time passes; {@link Prediction} gives its effect. The
 * figures are its default, its floor, and the capacities and hours over which it fades.
 */
public enum ErrorSource {
  /** In volts: the OCV curve's own bumps. */
  OFFSET(0.005, 0.002, 0.3, 10),
  /** A share of the overpotential: this cell's kinetics and temperature. */
  RESISTANCE(0.15, 0.1, 30, 100),
  /** A resistance in series, as a share of a new cell's: leads, contacts and films. */
  CONTACT(0.05, 0.02, 30, 100),
  /** A share of the overpotential that varies along the curve. */
  LOCAL_RESISTANCE(0.3, 0.02, 0.3, 10),
  /** The sag of a lasting discharge as the electrodes' surfaces run empty, which pulses miss. */
  DEPLETION(0.3, 0.001, 0.3, 10),
  /**
   * A share of the resistance that the cold adds. Diffusion slows in the cold, so a lasting load
   * goes on sagging for longer than any pulse shows.
   */
  COLD_DIFFUSION(1, 0.1, 1, 100),
  /** In SOC: the curve's features come early or late. */
  SHIFT(0.01, 0.003, 0.5, 100),
  /** A share of the voltage that recent changes of current have set moving. */
  RELAXATION(0.1, 0.03, Double.POSITIVE_INFINITY, LoadHistory.DIFFUSION_S / 3600),
  /** A share of the hysteresis. */
  HYSTERESIS(0.3, 0.1, 2, 100),
  /** In volts, new in each bin. */
  NOISE(0.003, 0.0005, 0, 0),
  /** A share of the overpotential, new in each bin. */
  LOAD_NOISE(0.04, 0.01, 0, 0),
  /** In SOC, new in each bin. */
  SHIFT_NOISE(0.001, 0.0005, 0, 0);

  public static final List<ErrorSource> ALL = List.of(values());

  /** The name of the modes' common scale, among the sigmas. */
  public static final String MODES_KEY = "modes";

  /** How many sources have a memory. They come first. */
  public static final int LASTING = (int) ALL.stream().filter(source -> source.spanS > 0).count();

  /** What is assumed under conditions that nothing was learned in. */
  final double defaultSigma;

  /** Added to a learned sigma, since a few cells under a few loads do not show every error. */
  public final double floorSigma;

  private final double spanSoc;
  private final double spanS;

  ErrorSource(double defaultSigma, double floorSigma, double spanSoc, double spanHours) {
    this.floorSigma = floorSigma;
    this.defaultSigma = defaultSigma;
    this.spanSoc = spanSoc;
    this.spanS = 3600 * spanHours;
  }

  /** Every source's sigma, in order, from those that a model file names. */
  public static double[] sigmas(Map<String, Double> named) {
    return ALL.stream().mapToDouble(s -> named.getOrDefault(s.key(), s.defaultSigma)).toArray();
  }

  /** The floor where no second cell shows how cells differ: midway to the default, by ratio. */
  public double oneCellFloor() {
    return Math.sqrt(floorSigma * defaultSigma);
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The correlation between one bin and the next. */
  public double memory(Bin from, Bin to, double capacityAh) {
    if (spanS == 0) {
      return 0;
    }
    double moved = Math.abs(to.chargeAh() - from.chargeAh()) / capacityAh;
    return Math.exp(-moved / spanSoc - (to.timeS() - from.timeS()) / spanS);
  }
}
