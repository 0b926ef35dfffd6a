package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.internal.numerics.Statistics;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Rest;
import org.cellrig.estimation.signal.Sweep;

/** The OCV and R0 points of one checkup, each beside a model's value. */
public record Measured(Assessment checkup, List<OcvPoint> ocv, List<R0Point> r0) {
  /** Residuals are summed over this range of SOC. Beyond it they mostly show errors in SOC. */
  static final Range SCORED = new Range(0.05, 0.95);

  /**
   * One point of OCV.
   *
   * @param temperatureC the test's
   * @param charging whether the cell came to it from below
   * @param rested whether it is a rest's limit; if not, a sweep's voltage less the overpotential
   * @param fittedV with the hysteresis of that direction
   */
  public record OcvPoint(
      double soc,
      double temperatureC,
      boolean charging,
      boolean rested,
      double voltageV,
      double fittedV) {}

  /** One pulse's R0, at the cell's temperature. */
  public record R0Point(
      double soc, double temperatureC, double currentA, double r0Ohm, double fittedOhm) {}

  public Measured {
    ocv = List.copyOf(ocv);
    r0 = List.copyOf(r0);
  }

  /** The points of each checkup that has a capacity, whether or not the model was fitted to it. */
  public static List<Measured> of(FittedModel model, List<Findings> checkups) {
    Evidence evidence = Evidence.of(Assessment.of(checkups));
    return Residuals.of(model.circuit(), evidence, model.summary().ocvSource()).stream()
        .map(Residuals::points)
        .toList();
  }

  /** The RMS of the OCV residuals of these checkups, from 5 to 95 % SOC. */
  static double ocvRmseV(List<Measured> checkups) {
    return Statistics.rms(
        checkups.stream()
            .flatMap(checkup -> checkup.ocv.stream())
            .filter(point -> SCORED.contains(point.soc))
            .mapToDouble(point -> point.voltageV - point.fittedV));
  }

  static double r0RmseOhm(List<Measured> checkups) {
    return Statistics.rms(
        checkups.stream()
            .flatMap(checkup -> checkup.r0.stream())
            .mapToDouble(point -> point.r0Ohm - point.fittedOhm));
  }

  /** A course's points of one kind. */
  static List<OcvPoint> ocvPoints(SocTrace course, Replay replay, OcvSource source) {
    List<OcvPoint> points = new ArrayList<>();
    double testC = course.trace().temperatureC();
    if (source == OcvSource.RESTS) {
      for (Rest rest : course.trace().rests()) {
        int k = course.indexAt(rest.timeS());
        if (course.used(k) && course.anchored()) {
          boolean charging = chargingAt(course.trace().sweeps(), rest.timeS());
          points.add(
              new OcvPoint(course.soc(k), testC, charging, true, rest.ocvV(), replay.restedV(k)));
        }
      }
      return points;
    }
    for (Sweep sweep : course.full()) {
      if (source == OcvSource.PSEUDO || course.slow(sweep)) {
        for (int k : course.indices(sweep).filter(course::used).toArray()) {
          double voltageV = course.point(k).voltageV() - replay.overpotentialV(k);
          points.add(
              new OcvPoint(
                  course.soc(k), testC, sweep.charging(), false, voltageV, replay.restedV(k)));
        }
      }
    }
    return points;
  }

  /** The direction of the last sweep begun by this time, or else of the first. */
  private static boolean chargingAt(List<Sweep> sweeps, double timeS) {
    boolean charging = !sweeps.isEmpty() && sweeps.get(0).charging();
    for (Sweep sweep : sweeps) {
      charging = sweep.startS() < timeS ? sweep.charging() : charging;
    }
    return charging;
  }
}
