package org.cellrig.estimation.internal.curves;

import java.util.List;
import java.util.Optional;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Pulse;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;

/**
 * What the samples of one short pulse from rest show. Unknown numbers are NaN.
 *
 * @param timeS the switch, on the recording's axis
 * @param ocvV the voltage just before it
 * @param r1sOhm the change of voltage over that of current, 1 s after the switch
 * @param r10sOhm likewise after 10 s
 */
public record PulseResponse(
    double timeS, double durationS, double ocvV, double r1sOhm, double r10sOhm) {
  /** A load that lasts longer moves the cell to another SOC, and is no pulse. */
  private static final double LONGEST_S = 60;

  /** How much of a recording {@link #of} needs before a pulse, and after its start. */
  public static final double LEAD_S = 3;

  public static final double SPAN_S = 2 * LONGEST_S;

  /** Currents under this share of the pulse's are rest. */
  private static final double RESTING = 0.05;

  /** A cycler's last row of a 10 s pulse may be stamped this share early. */
  private static final double EARLY = 0.05;

  /** Whether a step of current may be a pulse: short, and no part of a drive cycle. */
  public static boolean isShort(Trace trace, Pulse step) {
    return step.durationS() > 0
        && step.durationS() <= LONGEST_S + 1
        && trace.sweeps().stream()
            .noneMatch(it -> it.kind() == Sweep.Kind.DYNAMIC && it.covers(step.timeS() + 1));
  }

  /** Empty if the samples around the step show that it was no pulse after all. */
  public static Optional<PulseResponse> of(Pulse step, List<Sample> around) {
    int first = 0;
    while (first < around.size()
        && (around.get(first).timeS() < step.timeS() || !loaded(around.get(first), step))) {
      first++;
    }
    int end = first;
    while (end < around.size() && loaded(around.get(end), step) && !around.get(end).afterGap()) {
      end++;
    }
    if (first == 0 || end == first) {
      return Optional.empty();
    }
    List<Sample> load = around.subList(first, end);
    Sample rested = around.get(first - 1);
    // The logger may have written the rest's last row well before the switch.
    double intervalS =
        load.size() > 1 ? load.get(1).timeS() - load.get(0).timeS() : Double.MAX_VALUE;
    double switchS = Math.max(rested.timeS(), load.get(0).timeS() - intervalS);
    double durationS = load.get(load.size() - 1).timeS() - switchS;
    if (durationS > LONGEST_S + 1) {
      return Optional.empty();
    }
    double ocvV = restedV(around.subList(0, first));
    Sample before = Sample.of(switchS, ocvV, rested.currentA());
    return Optional.of(
        new PulseResponse(switchS, durationS, ocvV, ohm(before, load, 1), ohm(before, load, 10)));
  }

  private static boolean loaded(Sample sample, Pulse step) {
    return sample.currentA() / step.currentA() > RESTING;
  }

  /** The last row's, unless that jumps away from the two before it: it may show the load's. */
  private static double restedV(List<Sample> rest) {
    int last = rest.size() - 1;
    double lastV = rest.get(last).voltageV();
    if (last < 2) {
      return lastV;
    }
    double beforeV = rest.get(last - 1).voltageV();
    double usualV = Math.abs(beforeV - rest.get(last - 2).voltageV());
    return Math.abs(lastV - beforeV) > 0.002 + 3 * usualV ? beforeV : lastV;
  }

  /** Between the two rows around that moment. NaN if the pulse or its log does not reach it. */
  private static double ohm(Sample before, List<Sample> load, double afterS) {
    double timeS = before.timeS() + afterS;
    int above = 0;
    while (above < load.size() - 1 && load.get(above).timeS() < timeS) {
      above++;
    }
    Sample later = load.get(above);
    Sample earlier = later.timeS() > timeS ? load.get(Math.max(0, above - 1)) : later;
    if (later.timeS() < timeS - EARLY * afterS || earlier.timeS() > timeS + EARLY * afterS) {
      return Double.NaN;
    }
    double widthS = later.timeS() - earlier.timeS();
    double share = widthS > 0 ? (timeS - earlier.timeS()) / widthS : 0;
    double voltageV = earlier.voltageV() + share * (later.voltageV() - earlier.voltageV());
    double currentA = earlier.currentA() + share * (later.currentA() - earlier.currentA());
    return (voltageV - before.voltageV()) / (currentA - before.currentA());
  }

  /**
   * The pulse power capability of the HPPC test (INL/EXT-15-34184, Battery Test Manual for Electric
   * Vehicles): what the cell would give or take in 10 s at the cut-off of the pulse's direction.
   */
  public double powerW(double cutOffV, boolean charging) {
    return cutOffV * Math.max(0, charging ? cutOffV - ocvV : ocvV - cutOffV) / r10sOhm;
  }
}
