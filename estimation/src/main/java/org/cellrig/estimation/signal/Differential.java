package org.cellrig.estimation.signal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Incremental capacity (dQ/dV) and differential voltage (dV/dQ) along one full sweep. Both are
 * positive in either direction.
 *
 * @param currentA the sweep's, or zero if the curve is through rested voltages
 */
public record Differential(
    String recording, boolean charging, double currentA, double temperatureC, List<Point> points) {
  /** The narrowest kernel, as a share of the sweep's charge. It doubles until the slope is sure. */
  private static final double KERNEL = 0.01;

  private static final int DOUBLINGS = 4;
  private static final double SURE = 4;
  private static final int FEWEST_POINTS = 15;
  private static final double STEADY = 0.15;

  private static final double SAME_C = 8;

  /** One point of the curves. {@code chargeAh} counts up from the sweep's empty end. */
  public record Point(double chargeAh, double voltageV, double dvDqVPerAh, double dqDvAhPerV) {}

  private record Reading(double chargeAh, double voltageV) {}

  public Differential {
    points = List.copyOf(points);
  }

  /** A checkup's slowest discharge and charge near 25 degC, as far as it has them. */
  public static List<Differential> of(Assessment checkup) {
    List<Differential> all = new ArrayList<>();
    for (Trace trace : checkup.findings().traces()) {
      for (Sweep sweep : checkup.fullSweeps(trace)) {
        all.add(of(trace, sweep));
      }
    }
    Comparator<Differential> best =
        Comparator.<Differential>comparingLong(
                it -> Math.round(Math.abs(it.temperatureC - Assessment.REFERENCE_C) / SAME_C))
            .thenComparingDouble(Differential::currentA);
    List<Differential> chosen = new ArrayList<>();
    for (boolean charging : List.of(false, true)) {
      all.stream()
          .filter(it -> it.charging == charging && it.points.size() >= FEWEST_POINTS)
          .min(best)
          .ifPresent(chosen::add);
    }
    return chosen;
  }

  private static Differential of(Trace trace, Sweep sweep) {
    double emptyAh = Math.min(sweep.startAh(), sweep.endAh());
    List<Reading> readings = new ArrayList<>();
    for (Rest rest : trace.rests()) {
      if (sweep.kind() == Sweep.Kind.INCREMENTAL && sweep.covers(rest.timeS())) {
        readings.add(new Reading(rest.chargeAh() - emptyAh, rest.ocvV()));
      }
    }
    for (int k = 1; sweep.kind() == Sweep.Kind.CONTINUOUS && k < trace.points().size(); k++) {
      Trace.Point point = trace.points().get(k);
      boolean steady = Math.abs(Math.abs(point.currentA()) / sweep.currentA() - 1) < STEADY;
      if (steady && !point.afterGap() && sweep.covers(point.timeS())) {
        double middleAh = (point.chargeAh() + trace.points().get(k - 1).chargeAh()) / 2;
        readings.add(new Reading(middleAh - emptyAh, point.voltageV()));
      }
    }
    readings.sort(Comparator.comparingDouble(Reading::chargeAh));
    double kernelAh = sweep.movedAh() * Math.max(KERNEL, 0.7 / readings.size());
    List<Point> points = new ArrayList<>();
    readings.forEach(reading -> differentiate(readings, reading, kernelAh, points));
    double currentA = sweep.kind() == Sweep.Kind.CONTINUOUS ? sweep.currentA() : 0;
    return new Differential(trace.name(), sweep.charging(), currentA, trace.temperatureC(), points);
  }

  /** Adds the slope of a Gaussian-weighted line, unless no kernel makes it surely positive. */
  private static void differentiate(
      List<Reading> readings, Reading at, double narrowestAh, List<Point> points) {
    for (int doubling = 0; doubling <= DOUBLINGS; doubling++) {
      double kernelAh = narrowestAh * (1 << doubling);
      double sum = 0;
      double q = 0;
      double v = 0;
      double qq = 0;
      double qv = 0;
      double vv = 0;
      for (Reading reading : readings) {
        double dq = reading.chargeAh() - at.chargeAh();
        double dv = reading.voltageV() - at.voltageV();
        double weight = Math.exp(-0.5 * dq * dq / (kernelAh * kernelAh));
        sum += weight;
        q += weight * dq;
        v += weight * dv;
        qq += weight * dq * dq;
        qv += weight * dq * dv;
        vv += weight * dv * dv;
      }
      double spread = qq - q * q / sum;
      double slope = (qv - q * v / sum) / spread;
      double scatter = Math.max(0, vv - v * v / sum - slope * slope * spread) / sum;
      if (slope > SURE * Math.sqrt(scatter / spread)) {
        points.add(new Point(at.chargeAh(), at.voltageV(), slope, 1 / slope));
        return;
      }
    }
  }
}
