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

  /** A window ends by this share of its sweep, as the very end would give SOC away. */
  private static final double LATEST_END = 0.97;

  /** Rests are followed to here, to take in the SOC at which the relaxation methods work. */
  private static final double LAST_REST_SOC = 0.85;

  /** A sweep's samples in the stored recording, from its first to one past its last. */
  private record Leg(Sweep sweep, int from, int to) {
    /** The first sample past this SOC in the sweep's direction, or the sweep's end. */
    int reaching(double target, int start, double[] soc) {
      int k = start;
      while (k < to && !(sweep.charging() ? soc[k] > target : soc[k] < target)) {
        k++;
      }
      return k;
    }

    /** The SOC this share of the way through the sweep. */
    double socAt(double share, double[] soc) {
      return soc[from] + share * (soc[to - 1] - soc[from]);
    }
  }

  /** The sweeps of a trace that cases can come from, as far as its findings tell. */
  static List<Sweep> sources(Assessment checkup, Trace trace) {
    if (checkup.scale(trace).isEmpty()) {
      return List.of();
    }
    List<Sweep> full = checkup.fullSweeps(trace);
    double endS = checkup.unbalancedFromS(trace);
    return trace.sweeps().stream()
        .filter(s -> s.startS() < endS)
        .filter(s -> s.kind() == Sweep.Kind.DYNAMIC ? !s.charging() : full.contains(s))
        .toList();
  }

  /** The cases in a trace. A draw depends on the seed and on where it is, and on nothing else. */
  static List<Span> in(Assessment checkup, Trace trace, Samples samples, double[] soc, long seed) {
    List<Span> spans = new ArrayList<>();
    for (Sweep sweep : sources(checkup, trace)) {
      Leg leg = new Leg(sweep, samples.firstAt(sweep.startS()), samples.firstAfter(sweep.endS()));
      if (sweep.kind() == Sweep.Kind.DYNAMIC) {
        drive(trace, leg, samples, soc).ifPresent(spans::add);
        continue;
      }
      long mixed = seed;
      int cell = checkup.findings().cell().hashCode();
      for (int part : List.of(cell, checkup.findings().number(), trace.recording(), sweep.from())) {
        mixed = new SplittableRandom(mixed).nextLong() + part;
      }
      SplittableRandom random = new SplittableRandom(mixed);
      for (int draw = 0; draw < DRAWS; draw++) {
        double opens =
            sweep.charging() ? random.nextDouble(0.1, 0.3) : random.nextDouble(0.75, 0.95);
        double moves = random.nextDouble(0.45, 0.55) / checkup.soh();
        window(CaseKind.WINDOW, leg, soc, opens, moves).ifPresent(spans::add);
      }
      if (sweep.kind() == Sweep.Kind.PULSED && sweep.charging()) {
        rests(trace, leg, samples, soc, random).ifPresent(spans::add);
      }
      for (int draw = 0; draw < DRAWS && sweep.charging(); draw++) {
        double opens = random.nextDouble(0.45, 0.55);
        double moves = random.nextDouble(0.3, 0.4) / checkup.soh();
        window(CaseKind.TOP_UP, leg, soc, opens, moves).ifPresent(spans::add);
      }
      for (int draw = 0; draw < DRAWS; draw++) {
        double opens = leg.socAt(random.nextDouble(0.05, 0.55), soc);
        double moves = random.nextDouble(0.2, 0.4) / checkup.soh();
        window(CaseKind.ANYWHERE, leg, soc, opens, moves).ifPresent(spans::add);
      }
    }
    return spans;
  }

  private static Optional<Span> window(
      CaseKind kind, Leg leg, double[] soc, double opensSoc, double movesSoc) {
    int first = leg.reaching(opensSoc, leg.from(), soc);
    if (first == leg.to()) {
      return Optional.empty();
    }
    double endSoc = soc[first] + (leg.sweep().charging() ? movesSoc : -movesSoc);
    int latest = leg.reaching(leg.socAt(LATEST_END, soc), first, soc) - 1;
    int last = Math.min(latest, leg.reaching(endSoc, first, soc));
    return last <= first
        ? Optional.empty()
        : Optional.of(new Span(kind, leg.sweep(), first, last, last));
  }

  private static Optional<Span> rests(
      Trace trace, Leg leg, Samples samples, double[] soc, SplittableRandom random) {
    int first = leg.reaching(random.nextDouble(0.45, 0.55), leg.from(), soc);
    int last = -1;
    for (Rest rest : trace.rests()) {
      int end = samples.firstAt(rest.timeS());
      if (end > first && end < leg.to() && (last < 0 || soc[last] < LAST_REST_SOC)) {
        last = end;
      }
    }
    return last < 0
        ? Optional.empty()
        : Optional.of(new Span(CaseKind.REST, leg.sweep(), first, last, last));
  }

  private static Optional<Span> drive(Trace trace, Leg leg, Samples samples, double[] soc) {
    int first = leg.reaching(DRIVE_START_SOC, leg.from(), soc);
    if (first == leg.to()) {
      return Optional.empty();
    }
    int last =
        samples.firstAt(
            trace.sweeps().stream()
                .mapToDouble(Sweep::startS)
                .filter(startS -> startS > leg.sweep().startS())
                .findFirst()
                .orElse(trace.endS()));
    int scoredFrom = samples.firstAt(samples.timeS(first) + DRIVE_SETTLING_S);
    return scoredFrom > last
        ? Optional.empty()
        : Optional.of(new Span(CaseKind.DRIVE, leg.sweep(), first, scoredFrom, last));
  }
}
