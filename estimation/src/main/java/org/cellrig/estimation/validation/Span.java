package org.cellrig.estimation.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Rest;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;

/**
 * The samples that make one case, and the rules that choose them.
 *
 * @param scoredFrom the first sample that is scored
 * @param last the last sample, which is always scored
 */
record Span(CaseKind kind, Sweep sweep, int first, int scoredFrom, int last) {
  private static final int DRAWS = 3;
  private static final double DRIVE_START_SOC = 0.85;
  private static final double DRIVE_SETTLING_S = 600;

  /** Rests are followed to here, to take in the SOC at which the relaxation methods work. */
  private static final double LAST_REST_SOC = 0.85;

  /** The sweeps of a trace that cases can come from, as far as its findings tell. */
  static List<Sweep> sources(Assessment checkup, Trace trace) {
    if (checkup.scale(trace).isEmpty()) {
      return List.of();
    }
    List<Sweep> full = checkup.fullSweeps(trace);
    return trace.sweeps().stream()
        .filter(s -> s.kind() == Sweep.Kind.DYNAMIC ? !s.charging() : full.contains(s))
        .toList();
  }

  /** The cases in a trace. A draw depends on the seed and on where it is, and on nothing else. */
  static List<Span> in(Assessment checkup, Trace trace, Samples samples, double[] soc, long seed) {
    List<Span> spans = new ArrayList<>();
    for (Sweep sweep : sources(checkup, trace)) {
      if (sweep.kind() == Sweep.Kind.DYNAMIC) {
        drive(trace, sweep, samples, soc).ifPresent(spans::add);
        continue;
      }
      long mixed = seed;
      int cell = checkup.findings().cell().hashCode();
      for (int part : List.of(cell, checkup.findings().number(), trace.recording(), sweep.from())) {
        mixed = new SplittableRandom(mixed).nextLong() + part;
      }
      SplittableRandom random = new SplittableRandom(mixed);
      for (int draw = 0; draw < DRAWS; draw++) {
        window(sweep, soc, checkup.soh(), random).ifPresent(spans::add);
      }
      if (sweep.kind() == Sweep.Kind.PULSED && sweep.charging()) {
        rests(trace, sweep, soc, random).ifPresent(spans::add);
      }
    }
    return spans;
  }

  private static Optional<Span> window(
      Sweep sweep, double[] soc, double soh, SplittableRandom random) {
    double opens = sweep.charging() ? random.nextDouble(0.1, 0.3) : random.nextDouble(0.75, 0.95);
    double length = random.nextDouble(0.45, 0.55) / soh;
    int first = reaching(opens, sweep, sweep.from(), soc);
    if (first == sweep.to()) {
      return Optional.empty();
    }
    int last = reaching(soc[first] + (sweep.charging() ? length : -length), sweep, first, soc);
    return last == sweep.to()
        ? Optional.empty()
        : Optional.of(new Span(CaseKind.WINDOW, sweep, first, last, last));
  }

  private static Optional<Span> rests(
      Trace trace, Sweep sweep, double[] soc, SplittableRandom random) {
    int first = reaching(random.nextDouble(0.45, 0.55), sweep, sweep.from(), soc);
    int last = -1;
    for (Rest rest : trace.rests()) {
      if (rest.from() > first
          && rest.to() <= sweep.to()
          && (last < 0 || soc[last] < LAST_REST_SOC)) {
        last = rest.to() - 1;
      }
    }
    return last < 0
        ? Optional.empty()
        : Optional.of(new Span(CaseKind.REST, sweep, first, last, last));
  }

  private static Optional<Span> drive(Trace trace, Sweep sweep, Samples samples, double[] soc) {
    int first = reaching(DRIVE_START_SOC, sweep, sweep.from(), soc);
    int last =
        trace.sweeps().stream()
            .filter(next -> next.from() > sweep.from())
            .mapToInt(Sweep::from)
            .findFirst()
            .orElse(trace.to() - 1);
    for (int k = first; first < sweep.to() && k <= last; k++) {
      if (samples.timeS(k) >= samples.timeS(first) + DRIVE_SETTLING_S) {
        return Optional.of(new Span(CaseKind.DRIVE, sweep, first, k, last));
      }
    }
    return Optional.empty();
  }

  /** The first sample past this SOC in the sweep's direction, or the sweep's end. */
  private static int reaching(double target, Sweep sweep, int from, double[] soc) {
    int k = from;
    while (k < sweep.to() && !(sweep.charging() ? soc[k] > target : soc[k] < target)) {
      k++;
    }
    return k;
  }
}
