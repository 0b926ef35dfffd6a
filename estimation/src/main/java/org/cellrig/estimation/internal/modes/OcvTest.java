package org.cellrig.estimation.internal.modes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Rest;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;

/**
 * The voltages of a checkup's incremental or slow OCV test, in one direction or both.
 *
 * @param description its kind and directions, in words
 * @param readings each direction's, from empty to full
 */
record OcvTest(String description, double capacityAh, boolean bothWays, List<Reading> readings) {
  /** The ends of a sweep show the current's start and the cut-off more than the electrodes. */
  private static final double END_SHARE = 0.01;

  /** A reading's error is about 3 mV, and what a thousandth of the capacity does to it. */
  private static final double VOLTAGE_ERROR_V = 0.003;

  private static final double CHARGE_ERROR = 0.001;
  private static final int FEWEST_READINGS = 9;
  private static final double STEADY = 0.15;
  private static final double SAME_K = 8;

  /**
   * The mean voltage over a stretch of charge, which for a rest has no width.
   *
   * @param chargeAh its middle, counted from the sweep's empty end
   * @param direction 1 on charge and -1 on discharge
   * @param weight what its residual is multiplied by
   */
  record Reading(double chargeAh, double widthAh, double voltageV, int direction, double weight) {}

  private record Leg(Sweep sweep, double temperatureC, List<Reading> readings) {
    boolean rested() {
      return sweep.kind() == Sweep.Kind.INCREMENTAL;
    }

    long offReference() {
      return Math.round(Math.abs(temperatureC - Assessment.REFERENCE_C) / SAME_K);
    }
  }

  /** A checkup's tests nearest 25 degC, the incremental one before the slow one. */
  static List<OcvTest> of(Assessment checkup) {
    List<Leg> legs = new ArrayList<>();
    for (Trace trace : checkup.findings().traces()) {
      for (Sweep sweep : checkup.fullSweeps(trace)) {
        List<Reading> readings = readings(checkup, trace, sweep);
        if (readings.size() >= FEWEST_READINGS) {
          legs.add(new Leg(sweep, trace.temperatureC(), weighted(readings, sweep.movedAh())));
        }
      }
    }
    long nearest = legs.stream().mapToLong(Leg::offReference).min().orElse(0);
    legs.removeIf(leg -> leg.offReference() != nearest);
    legs.sort(Comparator.comparingDouble(leg -> leg.sweep().currentA()));
    List<OcvTest> tests = new ArrayList<>();
    for (boolean rested : List.of(true, false)) {
      List<Leg> pair = new ArrayList<>();
      for (boolean charging : List.of(false, true)) {
        legs.stream()
            .filter(leg -> leg.rested() == rested && leg.sweep().charging() == charging)
            .findFirst()
            .ifPresent(pair::add);
      }
      if (!pair.isEmpty()) {
        tests.add(of(pair));
      }
    }
    return tests;
  }

  private static OcvTest of(List<Leg> pair) {
    Leg first = pair.get(0);
    String directions =
        pair.stream()
            .map(leg -> leg.sweep().charging() ? "charge" : "discharge")
            .collect(Collectors.joining(" and "));
    return new OcvTest(
        (first.rested() ? "incremental " : "slow ") + directions,
        first.sweep().movedAh(),
        pair.size() == 2,
        pair.stream().flatMap(leg -> leg.readings().stream()).toList());
  }

  private static List<Reading> readings(Assessment checkup, Trace trace, Sweep sweep) {
    double emptyAh = Math.min(sweep.startAh(), sweep.endAh());
    int direction = sweep.charging() ? 1 : -1;
    List<Reading> readings = new ArrayList<>();
    if (sweep.kind() == Sweep.Kind.INCREMENTAL) {
      for (Rest rest : trace.rests()) {
        if (sweep.covers(rest.timeS())) {
          readings.add(new Reading(rest.chargeAh() - emptyAh, 0, rest.ocvV(), direction, 1));
        }
      }
    } else if (sweep.kind() == Sweep.Kind.CONTINUOUS && checkup.slow(sweep.currentA())) {
      for (int k = 1; k < trace.points().size(); k++) {
        Trace.Point point = trace.points().get(k);
        double movedAh = point.chargeAh() - trace.points().get(k - 1).chargeAh();
        boolean steady = Math.abs(direction * point.currentA() / sweep.currentA() - 1) < STEADY;
        if (steady && !point.afterGap() && sweep.covers(point.timeS())) {
          double middleAh = point.chargeAh() - movedAh / 2 - emptyAh;
          readings.add(new Reading(middleAh, Math.abs(movedAh), point.voltageV(), direction, 1));
        }
      }
    }
    readings.removeIf(
        it ->
            Math.abs(it.chargeAh() - sweep.movedAh() / 2) + it.widthAh() / 2
                > (0.5 - END_SHARE) * sweep.movedAh());
    readings.sort(Comparator.comparingDouble(Reading::chargeAh));
    return readings;
  }

  /** Each reading counts by the charge that it stands for, and less where the curve is steep. */
  private static List<Reading> weighted(List<Reading> readings, double capacityAh) {
    List<Reading> weighted = new ArrayList<>();
    double widestAh = readings.stream().mapToDouble(Reading::widthAh).max().orElse(0);
    for (int k = 0; k < readings.size(); k++) {
      Reading at = readings.get(k);
      Reading below = readings.get(Math.max(0, k - 1));
      Reading above = readings.get(Math.min(readings.size() - 1, k + 1));
      double apart = Math.max(CHARGE_ERROR, (above.chargeAh() - below.chargeAh()) / capacityAh);
      double steepV = CHARGE_ERROR * (above.voltageV() - below.voltageV()) / apart;
      double share = widestAh > 0 ? at.widthAh() / widestAh : 1;
      double weight = Math.sqrt(share) / Math.hypot(1, steepV / VOLTAGE_ERROR_V);
      weighted.add(new Reading(at.chargeAh(), at.widthAh(), at.voltageV(), at.direction(), weight));
    }
    return weighted;
  }
}
