package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.cellrig.estimation.internal.numerics.Robust;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;

/** Says what a fit left out, and why. */
final class Notes {
  private static final int NAMED = 4;

  /** Cells whose capacities when new differ by more than this factor are not of one type. */
  private static final double ONE_TYPE = 1.25;

  // A cell's own R0 residual, against the best cell's and against R0 itself.
  private static final double ERRATIC = 3;
  private static final double NOTICEABLE = 0.04;

  private static final int AGING_CYCLES = 20;
  private static final double AGED = 0.97;

  private Notes() {}

  static List<String> of(
      List<Assessment> assessed, Evidence evidence, List<FitSummary.CheckupFit> fits) {
    List<String> notes = new ArrayList<>();
    int ageOrder = Evidence.ageOrder(evidence.courses().stream());
    if (ageOrder == 0) {
      notes.add("The checkups are all of one age, so nothing depends on SOH.");
    } else if (ageOrder < 3) {
      notes.add("Few ages: OCV and RC pairs are of order " + ageOrder + " in SOH, not 3.");
    }
    if (Evidence.coldOrder(evidence.courses().stream()) == 0) {
      boolean known =
          evidence.courses().stream().anyMatch(it -> Double.isFinite(it.trace().temperatureC()));
      notes.add(
          (known ? "The tests are all at one temperature" : "No test's temperature is known")
              + ", so nothing depends on it.");
    }
    lowerOrder(fits).ifPresent(notes::add);
    Range newAh = Range.of(evidence.checkups().stream().mapToDouble(Assessment::newCapacityAh));
    if (newAh.max() > ONE_TYPE * newAh.min()) {
      notes.add("The cells' first capacities differ by over 25 %. A model is for one cell type.");
    }
    add(
        notes,
        "Left out for lack of a full charge or discharge: ",
        assessed.stream().filter(it -> !it.measured()).map(Notes::name).toList());
    add(
        notes,
        "Left out because the cell was never full or empty, and did not stay near a rested start: ",
        unused(evidence, fits));
    add(
        notes,
        "A slow charge is left out because it does not balance the discharge before it, in: ",
        evidence.courses().stream()
            .filter(course -> Double.isFinite(course.checkup().unbalancedFromS(course.trace())))
            .map(course -> course.trace().name())
            .toList());
    add(
        notes,
        "The cell ages within one checkup, which blurs the fit; split into checkups: ",
        evidence.courses().stream()
            .map(SocTrace::trace)
            .filter(Notes::ages)
            .map(Trace::name)
            .toList());
    return notes;
  }

  private static Optional<String> lowerOrder(List<FitSummary.CheckupFit> fits) {
    IntSummaryStatistics orders =
        fits.stream()
            .flatMap(fit -> fit.curves().stream())
            .mapToInt(curve -> curve.legendreV().size() - 1)
            .filter(order -> order < OcvCurve.ORDER)
            .summaryStatistics();
    if (orders.getCount() == 0) {
      return Optional.empty();
    }
    return Optional.of(
        (orders.getCount() == 1
                ? "One OCV polynomial is"
                : orders.getCount() + " OCV polynomials are")
            + " of order "
            + (orders.getMin() < orders.getMax() ? orders.getMin() + " to " : "")
            + orders.getMax()
            + ", not 9: the ninth order needs the OCV at 12 levels of SOC.");
  }

  /** Whether many like discharges give less and less: an aging run that was imported whole. */
  private static boolean ages(Trace trace) {
    double[] movedAh =
        trace.sweeps().stream()
            .filter(sweep -> !sweep.charging())
            .mapToDouble(Sweep::movedAh)
            .toArray();
    int count = movedAh.length;
    return count >= AGING_CYCLES
        && Robust.median(Arrays.stream(movedAh, count - count / 4, count))
            < AGED * Robust.median(Arrays.stream(movedAh, 0, count / 4));
  }

  /** Names the cells whose R0 follows no smooth course, while another cell's does. */
  static List<String> erratic(List<FitSummary.CellFit> cells, FittedCircuit circuit) {
    double bestOhm =
        Range.of(
                cells.stream().mapToDouble(FitSummary.CellFit::ownR0RmseOhm).filter(ohm -> ohm > 0))
            .min();
    double limitOhm =
        Math.max(ERRATIC * bestOhm, NOTICEABLE * circuit.at(0.5, 1, Double.NaN).r0Ohm);
    List<String> notes = new ArrayList<>();
    add(
        notes,
        "R0 is erratic, as after a poor contact; consider leaving out: ",
        cells.stream()
            .filter(cell -> cell.ownR0RmseOhm() > limitOhm)
            .map(FitSummary.CellFit::cell)
            .toList());
    return notes;
  }

  private static List<String> unused(Evidence evidence, List<FitSummary.CheckupFit> fits) {
    List<String> names = new ArrayList<>();
    for (int c = 0; c < fits.size(); c++) {
      for (Trace trace : evidence.checkups().get(c).findings().traces()) {
        if (!trace.sweeps().isEmpty() && !fits.get(c).recordings().contains(trace.name())) {
          names.add(trace.name());
        }
      }
    }
    return names;
  }

  private static String name(Assessment checkup) {
    return checkup.findings().cell() + " checkup " + checkup.findings().number();
  }

  private static void add(List<String> notes, String reason, List<String> names) {
    if (!names.isEmpty()) {
      notes.add(reason + some(names) + ".");
    }
  }

  /** The first few names, and how many more there are. */
  static String some(List<String> names) {
    String first = String.join(", ", names.subList(0, Math.min(NAMED, names.size())));
    return names.size() <= NAMED ? first : first + " and " + (names.size() - NAMED) + " more";
  }
}
