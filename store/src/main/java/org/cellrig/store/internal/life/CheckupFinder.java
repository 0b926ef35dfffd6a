package org.cellrig.store.internal.life;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.cycles.CheckupRule;
import org.jspecify.annotations.Nullable;

/** Cuts a life into checkups and the aging between them. */
public final class CheckupFinder {
  /**
   * The steps of a checkup.
   *
   * @param at the one whose cycle number it goes by
   */
  private record Found(int from, int to, int at) {}

  private final Life life;
  private final SplitOptions options;
  private final List<Life.Step> steps;
  private final double capacityAh;
  private final List<Cycle> cycles;
  private final int[] cycleOfStep;

  private CheckupFinder(Life life, SplitOptions options) {
    this.life = life;
    this.options = options;
    steps = life.steps();
    capacityAh = Double.isNaN(options.capacityAh()) ? life.largestSweepAh() : options.capacityAh();
    cycles = Cycle.in(steps, capacityAh);
    cycleOfStep = steps.stream().mapToInt(Life.Step::cycle).toArray();
    // Some schedules never advance the cycler's counter.
    if (2 * Arrays.stream(cycleOfStep).distinct().count() < cycles.size()) {
      for (int k = 0; k < cycles.size(); k++) {
        int to = k + 1 < cycles.size() ? cycles.get(k + 1).from() : steps.size();
        Arrays.fill(cycleOfStep, k == 0 ? 0 : cycles.get(k).from(), to, k + 1);
      }
    }
  }

  /** Every row of the life, in order, each in one span. */
  public static List<Span> split(Life life, SplitOptions options) {
    CheckupFinder finder = new CheckupFinder(life, options);
    return finder.spans(options.namesCheckups() ? finder.named() : finder.bySignal());
  }

  /** Named steps with no more than rests and pulses between them are one checkup. */
  private List<Found> named() {
    List<Found> found = new ArrayList<>();
    double betweenAh = Double.POSITIVE_INFINITY;
    int stored = 0;
    for (int k = 0; k < steps.size(); k++) {
      for (; stored < cycles.size() && cycles.get(stored).from() <= k; stored++) {
        betweenAh += cycles.get(stored).afterStorage() ? Double.POSITIVE_INFINITY : 0;
      }
      if (options.names(cycleOfStep[k], steps.get(k).cyclerStep())) {
        add(found, new Found(k, k + 1, k), betweenAh < Leg.TURN * capacityAh);
        betweenAh = 0;
      } else {
        betweenAh += Math.abs(steps.get(k).chargeAh());
      }
    }
    return found;
  }

  private List<Found> bySignal() {
    List<Optional<Leg>> tests =
        IntStream.range(0, cycles.size())
            .mapToObj(k -> options.everyCycles().isPresent() ? Optional.<Leg>empty() : test(k))
            .toList();
    boolean atIntervals = !recur(tests);
    int every = options.everyCycles().orElse(CheckupRule.CYCLES_PER_CHECKUP);
    List<Found> found = new ArrayList<>();
    boolean afterTest = false;
    boolean stored = false;
    int lastCheckup = 0;
    for (int k = 0; k < cycles.size(); k++) {
      Cycle cycle = cycles.get(k);
      int number = cycleOfStep[firstLoad(cycle.last())];
      boolean goesOn = afterTest && !cycle.afterStorage();
      stored |= cycle.afterStorage();
      afterTest = tests.get(k).isPresent();
      // A lone test takes in the next cycle, so that the later ones have something to compare with.
      boolean due =
          goesOn || stored || CheckupRule.isDue(!found.isEmpty(), number - lastCheckup, every);
      if (afterTest || (atIntervals && due && isComplete(k))) {
        add(
            found,
            new Found(cycle.from(), cycle.to(), firstLoad(tests.get(k).orElse(cycle.last()))),
            goesOn);
        lastCheckup = number;
        stored = false;
      }
    }
    return found;
  }

  /** Whether tests come again through the life, as opposed to a formation or a mishap. */
  private static boolean recur(List<Optional<Leg>> tests) {
    int[] starts =
        IntStream.range(0, tests.size())
            .filter(k -> tests.get(k).isPresent() && (k == 0 || tests.get(k - 1).isEmpty()))
            .toArray();
    return starts.length >= 2 && starts[starts.length - 1] - starts[0] >= tests.size() / 3.0;
  }

  /** The first leg that shows a cycle to be a test. */
  private Optional<Leg> test(int cycle) {
    boolean widerWindow = false;
    for (Leg leg : cycles.get(cycle).legs()) {
      Neighbours usual = new Neighbours(cycles, cycle, leg.charging());
      widerWindow |= usual.showsFurther(leg);
      // More charge within the same voltages is only a cell that has recovered in a pause.
      if (usual.showsTest(leg) || (widerWindow && !leg.charging() && usual.showsDeeper(leg))) {
        return Optional.of(leg);
      }
    }
    return Optional.empty();
  }

  private boolean isComplete(int cycle) {
    Leg last = cycles.get(cycle).last();
    return !last.charging() && new Neighbours(cycles, cycle, false).showsComplete(last);
  }

  /** The step by which a leg is under way. Its first may be a pulse that ends the cycle before. */
  private int firstLoad(Leg leg) {
    double movedAh = 0;
    for (int k = leg.from(); ; k++) {
      movedAh += Math.abs(steps.get(k).chargeAh());
      if (movedAh > Leg.TURN / 2 * leg.movedAh()) {
        return k;
      }
    }
  }

  private static void add(List<Found> found, Found next, boolean toTheLast) {
    Found first = toTheLast ? found.remove(found.size() - 1) : next;
    found.add(new Found(first.from(), next.to(), first.at()));
  }

  private List<Span> spans(List<Found> checkups) {
    List<Span> spans = new ArrayList<>();
    int done = 0;
    for (int number = 0; number < checkups.size(); number++) {
      Found checkup = checkups.get(number);
      addSpans(spans, new Found(done, checkup.from(), done), null);
      addSpans(spans, checkup, number);
      done = checkup.to();
    }
    addSpans(spans, new Found(done, steps.size(), done), null);
    return spans;
  }

  /** A new file begins a new span, unless that would cut a checkup that went on unbroken. */
  private void addSpans(List<Span> spans, Found stretch, @Nullable Integer checkup) {
    Set<Long> breaks =
        life.files().stream()
            .filter(file -> checkup == null || !file.joined())
            .map(Life.Placed::firstRow)
            .collect(Collectors.toSet());
    int from = stretch.from();
    for (int to = from + 1; to <= stretch.to(); to++) {
      if (to == stretch.to() || breaks.contains(life.rowOf(to))) {
        double startS =
            life.fileAt(life.rowOf(from)).timed() ? steps.get(from).startS() : Double.NaN;
        spans.add(
            new Span(
                life.rowOf(from),
                life.rowOf(to),
                checkup,
                cycleOfStep[checkup == null ? from : stretch.at()],
                cycleOfStep[to - 1],
                startS));
        from = to;
      }
    }
  }
}
