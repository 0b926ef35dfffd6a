package org.cellrig.estimation.relax;

import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;

/** A model's OCV on charge at one temperature, and the iteration of eq. 18 on it. */
final class ChargeCurve {
  private static final double LOWEST_SOH = 0.5;
  private static final double HIGHEST_SOH = 1.1;

  /** A span so short that the slope over it is the tangent. */
  private static final double TANGENT = 1e-5;

  private static final int MOST_ITERATIONS = 200;
  private static final double SOH_TOLERANCE = 1e-5;

  /** Wide enough to ride over the joints of a surface that is interpolated in SOH. */
  private static final double SOH_STEP = 0.005;

  /** Holds the OCV of the latest call, but no resistance. */
  final Circuit circuit = new Circuit();

  private final CellModel model;
  private final double temperatureC;

  ChargeCurve(CellModel model, double temperatureC) {
    this.model = model;
    this.temperatureC = temperatureC;
  }

  /**
   * What is known of a cell at one rest.
   *
   * @param slope OCV's mean rise per capacity when new, over the span
   * @param span the charge that led up to the rest, as a share of the capacity when new
   */
  record Reading(double ocvV, double slope, double span) {}

  /** Where the iteration ended. */
  record Solution(double soc, double soh, boolean converged) {}

  double volts(double soc, double soh) {
    model.evaluateOcv(soc, soh, temperatureC, circuit);
    return circuit.ocvV + circuit.hysteresisV;
  }

  /** A copy of the circuit, which later calls leave alone. */
  Circuit circuitAt(double soc, double soh) {
    Circuit own = new Circuit();
    model.evaluate(soc, soh, temperatureC, own);
    return own;
  }

  /** What a perfect instrument would read on such a cell. */
  Reading perfect(double soc, double soh) {
    double ocvV = volts(soc, soh);
    return new Reading(ocvV, (ocvV - volts(soc - TANGENT / soh, soh)) / TANGENT, TANGENT);
  }

  /**
   * Eq. 18 from an SOH of 100 %. Once it has stepped across a solution it bisects instead of
   * swinging about it, which moves no solution.
   */
  Solution solve(Reading reading) {
    double soc = 0.5;
    double soh = 1;
    double low = Double.NaN;
    double high = Double.NaN;
    double lastStep = 0;
    for (int k = 0; k < MOST_ITERATIONS; k++) {
      soc = socAt(reading.ocvV(), soh, soc);
      double step = next(reading, soc, soh) - soh;
      low = step > 0 ? soh : low;
      high = step > 0 ? high : soh;
      if (Math.abs(step) < SOH_TOLERANCE || Math.abs(high - low) < SOH_TOLERANCE) {
        return new Solution(soc, soh, Double.isFinite(step));
      }
      double moved = Math.max(LOWEST_SOH, Math.min(HIGHEST_SOH, soh + step));
      boolean closingIn = Math.abs(step) < Math.abs(lastStep) / 2 && moved > low && moved < high;
      if (low < high && !closingIn) {
        moved = (low + high) / 2;
      }
      if (moved == soh || Double.isNaN(moved)) {
        break;
      }
      lastStep = step;
      soh = moved;
    }
    return new Solution(soc, soh, false);
  }

  /** L of eq. 38: the share of an error in SOH that one round of the iteration keeps. */
  double contraction(Reading reading, double soc, double soh) {
    return (round(reading, soc, soh + SOH_STEP) - round(reading, soc, soh - SOH_STEP))
        / (2 * SOH_STEP);
  }

  /** g of eq. 37, with a first guess of SOC. */
  double round(Reading reading, double soc, double soh) {
    return next(reading, socAt(reading.ocvV(), soh, soc), soh);
  }

  /** The inverse of eq. 4: Newton's method, kept inside a bracket. */
  double socAt(double ocvV, double soh, double guess) {
    double low = -0.1;
    double high = 1.1;
    double soc = guess;
    for (int k = 0; k < MOST_ITERATIONS; k++) {
      double excessV = volts(soc, soh) - ocvV;
      double newton = soc - excessV / circuit.ocvPerSocV;
      if (Math.abs(newton - soc) < 1e-6) {
        return newton;
      }
      low = excessV < 0 ? soc : low;
      high = excessV < 0 ? high : soc;
      soc = newton > low && newton < high ? newton : (low + high) / 2;
    }
    return soc;
  }

  /** Eq. 5, with the model's slope taken over the same span as the measured one. */
  double next(Reading reading, double soc, double soh) {
    double socSpan = reading.span() / soh;
    return (volts(soc, soh) - volts(soc - socSpan, soh)) / socSpan / reading.slope();
  }
}
