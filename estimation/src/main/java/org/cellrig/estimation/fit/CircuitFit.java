package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.dynamics.TimeConstants;
import org.cellrig.estimation.internal.numerics.Robust;
import org.cellrig.estimation.internal.numerics.Statistics;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Sweep;

/** The stages of fitting the circuit: a rough fit, R0, the time constants, and the final fit. */
final class CircuitFit {
  private static final int ROUGH_CHECKUPS = 8;
  private static final int SEARCH_CHECKUPS = 2;
  private static final int CORRECTIONS = 2;

  /** Ohms times ampere-hours of a usual cell: a first scale where no step shows the resistance. */
  private static final double USUAL_OHM_AH = 0.1;

  /** The most of the lasting resistance that an R0 without whole pulses behind it may take. */
  private static final double UNBACKED_SHARE = 0.8;

  private final Evidence evidence;
  private final Axes axes;
  private final OcvSource source;
  private final boolean hysteresis;
  private final boolean pairs;
  private final List<String> notes;

  CircuitFit(Evidence evidence, Axes axes, OcvSource source, List<String> notes) {
    this.evidence = evidence;
    this.axes = axes;
    this.source = source;
    this.notes = notes;
    hysteresis =
        source != OcvSource.PSEUDO
            && evidence.hasFull(Sweep::charging)
            && evidence.hasFull(sweep -> !sweep.charging());
    pairs = source != OcvSource.SLOW || evidence.loaded();
    if (!pairs) {
      notes.add(
          "The RC pairs are left out: slow tests alone cannot tell them from hysteresis. Add pulses or a faster cycle.");
    }
    if (source == OcvSource.PSEUDO) {
      notes.add(
          "There is no slow test, nor rests across the SOC range, so the OCV is a pseudo-OCV, and"
              + " the RC pairs hold an effective resistance that includes hysteresis. Both hold"
              + " near the tested rates.");
    } else if (!hysteresis) {
      notes.add("Hysteresis is left out: the OCV was measured in one direction only.");
    }
  }

  FittedCircuit fit() {
    FittedCircuit rough = rough();
    List<SocTrace> courses = evidence.placedBy(rough);
    R0Model r0 = r0(R0Fit.choose(courses), rough);
    if (!pairs) {
      return start(courses, r0, TimeConstants.START, rough).reweighted().circuit();
    }
    List<List<SocTrace>> probes =
        spread(SEARCH_CHECKUPS).stream().map(checkup -> of(courses, List.of(checkup))).toList();
    TimeConstants taus =
        TimeConstants.search(
            tried -> probes.stream().mapToDouble(it -> start(it, r0, tried, rough).cost()).sum());
    SurfaceFit fit = start(courses, r0, taus, rough).withoutContacts().reweighted();
    for (int round = 0; round < CORRECTIONS; round++) {
      fit.corrected();
    }
    return fit.circuit().with(KineticsFit.fit(fit.circuit(), courses));
  }

  /** A fit on a few checkups: enough to place pulses and to weigh voltages. */
  private FittedCircuit rough() {
    List<SocTrace> courses = of(evidence.courses(), spread(ROUGH_CHECKUPS));
    List<R0Fit.Point> pulses = R0Fit.choose(evidence.courses());
    double[] cubic = new double[R0Model.POWERS.length];
    cubic[0] =
        Statistics.or(
            Robust.median(pulses.stream().mapToDouble(point -> point.pulse().r0Ohm())),
            USUAL_OHM_AH / courses.get(0).capacityAh());
    FittedCircuit guess = bare(new R0Model(cubic, new Range(0, 1), 0, 0), TimeConstants.START);
    // A quarter of R0 leaves the pairs room for the rest, even if coarse steps overstate it.
    R0Model part = (pulses.isEmpty() ? guess.r0() : new R0Fit(pulses, axes).fit()).scaled(0.25);
    return start(courses, part, TimeConstants.START, guess).circuit();
  }

  private R0Model r0(List<R0Fit.Point> pulses, FittedCircuit rough) {
    if (pulses.isEmpty()) {
      notes.add("No step of current from rest was logged, so R0 is a guess.");
      return rough.r0().scaled(share(rough.r0(), rough) / 2);
    }
    R0Fit fit = new R0Fit(pulses, axes);
    notes.addAll(fit.notes());
    R0Model model = fit.fit();
    double share = UNBACKED_SHARE * share(model, rough);
    if (fit.backed() || share >= 1 || !pairs) {
      return model;
    }
    notes.add(
        "R0 is cut to "
            + Math.round(100 * share)
            + " % of what the steps show, to stay below the lasting resistance in mid SOC.");
    return model.scaled(share);
  }

  /** The factor that would take this R0 just up to the rough fit's lasting resistance. */
  private double share(R0Model r0, FittedCircuit rough) {
    FittedCircuit alone = bare(r0, TimeConstants.START);
    double least = Double.POSITIVE_INFINITY;
    for (Assessment checkup : spread(ROUGH_CHECKUPS)) {
      for (int percent = 20; percent <= 80; percent += 10) {
        double soc = percent / 100.0;
        double r0Ohm = alone.totalOhm(soc, checkup.soh(), Double.NaN);
        least = Math.min(least, rough.totalOhm(soc, checkup.soh(), Double.NaN) / r0Ohm);
      }
    }
    return Statistics.or(least, 1);
  }

  private SurfaceFit start(
      List<SocTrace> courses, R0Model r0, TimeConstants taus, FittedCircuit guide) {
    int ageOrder = Evidence.ageOrder(courses.stream());
    Unknowns unknowns =
        new Unknowns(axes, ageOrder, Evidence.coldOrder(courses.stream()), hysteresis, pairs);
    return new SurfaceFit(courses, source, unknowns, bare(r0, taus), guide);
  }

  private FittedCircuit bare(R0Model r0, TimeConstants taus) {
    Surface none = Surface.zero();
    return new FittedCircuit(axes, none, none, r0, none, taus.fastS(), none, taus.slowS());
  }

  /** Up to this many checkups across the ages, the best-equipped of each band. */
  private List<Assessment> spread(int count) {
    List<Assessment> byAge = new ArrayList<>(evidence.checkups());
    byAge.sort(Comparator.comparingDouble(Assessment::soh));
    int bands = Math.min(count, byAge.size());
    return IntStream.range(0, bands)
        .mapToObj(b -> byAge.subList(b * byAge.size() / bands, (b + 1) * byAge.size() / bands))
        .map(CircuitFit::bestEquipped)
        .toList();
  }

  private static Assessment bestEquipped(List<Assessment> band) {
    Assessment best = band.get(band.size() / 2);
    for (Assessment checkup : band) {
      best = checkup.findings().traces().size() > best.findings().traces().size() ? checkup : best;
    }
    return best;
  }

  private static List<SocTrace> of(List<SocTrace> courses, List<Assessment> checkups) {
    return courses.stream().filter(course -> checkups.contains(course.checkup())).toList();
  }
}
