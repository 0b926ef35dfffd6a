package org.cellrig.estimation.internal.recognition;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.signal.Pulse;
import org.cellrig.estimation.signal.Sweep;

/** Finds the steps of current in a signal, and the resistance at the instant of each. */
public final class PulseFit {
  private static final double LONGEST_RAMP_S = 1;
  private static final double REST_BEFORE_S = 20;
  private static final double SHORTEST_S = 2;
  private static final double WINDOW_S = 20;
  private static final int FEWEST_SAMPLES = 6;

  /** Rows this soon after a switch may show the voltage from before it, or a ramp. */
  private static final double SETTLING_S = 0.25;

  /** Anything faster than this share of the fitted span is counted with R0. */
  private static final double FASTEST_SHARE = 0.2;

  /** A drive cycle gives one resistance for each such share of the checkup's charge range. */
  private static final double DYNAMIC_SHARE = 0.05;

  private static final int DYNAMIC_STEPS = 30;

  private PulseFit() {}

  public static List<Pulse> find(
      Stretch stretch, List<Run> runs, List<Sweep> sweeps, double scaleAh) {
    List<Pulse> pulses = new ArrayList<>();
    for (int r = 0; r + 1 < runs.size(); r++) {
      Run rest = runs.get(r);
      if (rest.rest() && (r == 0 || rest.durationS() >= REST_BEFORE_S)) {
        int next = r + 1;
        while (next + 1 < runs.size() && runs.get(next).endS() - rest.endS() < LONGEST_RAMP_S) {
          next++;
        }
        Run pulse = runs.get(next);
        if (Math.abs(pulse.currentA()) > 5 * stretch.restA()
            && pulse.durationS() >= SHORTEST_S
            && !stretch.afterGap(rest.to())) {
          add(measure(stretch, rest, pulse), pulses);
        }
      }
    }
    if (sweeps.stream().anyMatch(sweep -> sweep.kind() == Sweep.Kind.DYNAMIC)) {
      fromDriveCycle(stretch, runs, scaleAh, pulses);
    }
    return pulses;
  }

  private static Pulse measure(Stretch stretch, Run rest, Run pulse) {
    int before = rest.to() - 1;
    double switchS = pulse.startS();
    int from = pulse.from();
    while (from < pulse.to() - 1 && stretch.timeS(from) - switchS < SETTLING_S) {
      from++;
    }
    int to = from;
    double sumA = 0;
    do {
      sumA += stretch.currentA(to++);
    } while (to < pulse.to() && stretch.timeS(to) - switchS <= WINDOW_S);
    double currentA = sumA / (to - from);
    double tauS = 0;
    double switchedV = stretch.voltageV(from);
    if (to - from >= FEWEST_SAMPLES) {
      // The logger may have written the rest's last row well before the switch.
      double intervalS = stretch.timeS(from + 1) - stretch.timeS(from);
      switchS = Math.max(switchS, stretch.timeS(pulse.from()) - intervalS);
      double spanS = Math.max(SHORTEST_S, stretch.timeS(to - 1) - switchS);
      Decay.Series series = new Decay.Series(stretch, from, to, switchS);
      Decay decay = series.fit(FASTEST_SHARE * spanS, 2 * spanS, true);
      switchedV = decay.voltageV(0);
      tauS = decay.tauS();
    } else if (from + 1 < pulse.to() && stretch.timeS(from + 1) > stretch.timeS(from)) {
      // Back along the first two rows, which at least takes out the OCV's own movement.
      double share =
          (stretch.timeS(from) - switchS) / (stretch.timeS(from + 1) - stretch.timeS(from));
      switchedV -= Math.min(1, share) * (stretch.voltageV(from + 1) - switchedV);
    }
    double r0Ohm = (switchedV - restedV(stretch, rest)) / currentA;
    return pulse(stretch, before, currentA, pulse.durationS(), r0Ohm, tauS);
  }

  /** The median of the last rows, of which the very last may already show the load's voltage. */
  private static double restedV(Stretch stretch, Run rest) {
    int last = rest.to() - 1;
    double lastV = stretch.voltageV(last);
    if (last - 2 < rest.from() || stretch.timeS(last) - stretch.timeS(last - 2) > 3) {
      return lastV;
    }
    double a = stretch.voltageV(last - 1);
    double b = stretch.voltageV(last - 2);
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), lastV));
  }

  /** Regresses the voltage's changes on the current's, where it varies too fast for pulses. */
  private static void fromDriveCycle(
      Stretch stretch, List<Run> runs, double scaleAh, List<Pulse> pulses) {
    int start = 0;
    int steps = 0;
    double currents = 0;
    double products = 0;
    for (Run run : runs) {
      int k = run.from();
      if (k < 1 || k + 1 >= stretch.size() || run.steady()) {
        continue;
      }
      // Over two intervals, so that a voltage logged one row late still counts.
      double stepA = stretch.currentA(k + 1) - stretch.currentA(k - 1);
      currents += stepA * stepA;
      products += stepA * (stretch.voltageV(k + 1) - stretch.voltageV(k - 1));
      steps++;
      if (Math.abs(stretch.chargeAh(k) - stretch.chargeAh(start)) > DYNAMIC_SHARE * scaleAh) {
        if (steps >= DYNAMIC_STEPS) {
          double rmsA = Math.sqrt(currents / steps);
          add(pulse(stretch, (start + k) / 2, rmsA, 0, products / currents, 0), pulses);
        }
        start = k;
        steps = 0;
        currents = 0;
        products = 0;
      }
    }
  }

  private static void add(Pulse pulse, List<Pulse> pulses) {
    if (pulse.r0Ohm() > 0 && Double.isFinite(pulse.r0Ohm())) {
      pulses.add(pulse);
    }
  }

  private static Pulse pulse(
      Stretch stretch, int k, double currentA, double durationS, double r0Ohm, double tauS) {
    return new Pulse(
        stretch.timeS(k),
        Digits.significant(stretch.chargeAh(k)),
        Digits.decimals(stretch.temperatureC(k), 1),
        Digits.significant(currentA),
        Digits.decimals(durationS, 1),
        Digits.significant(r0Ohm),
        Digits.decimals(tauS, 2));
  }
}
