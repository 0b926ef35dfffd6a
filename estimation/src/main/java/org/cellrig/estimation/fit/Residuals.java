package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.internal.numerics.Robust;
import org.cellrig.estimation.internal.numerics.Statistics;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Pulse;

/** How one checkup's measurements differ from a circuit. */
final class Residuals {
  private static final int FEWEST_LEVELS = 5;
  private static final double OTHER_SOC = 0.02;
  private static final double SAME_C = 4;

  /** A current below this C-rate says little about resistance. */
  private static final double LOADED_C_RATE = 0.2;

  private final Assessment checkup;
  private final List<SocTrace> courses = new ArrayList<>();
  private final List<Measured.OcvPoint> ocv = new ArrayList<>();
  private final List<R0Fit.Point> pulses = new ArrayList<>();
  private final List<Measured.R0Point> r0 = new ArrayList<>();
  private final Squares voltageV = new Squares();
  private final Squares loadedOhm = new Squares();

  private static final class Squares {
    private double sum;
    private double weight;

    void add(double value, double valueWeight) {
      sum += valueWeight * value * value;
      weight += valueWeight;
    }

    static double rms(List<Squares> all) {
      double sum = all.stream().mapToDouble(it -> it.sum).sum();
      return Math.sqrt(sum / all.stream().mapToDouble(it -> it.weight).sum());
    }
  }

  private Residuals(Assessment checkup) {
    this.checkup = checkup;
  }

  static List<Residuals> of(FittedCircuit circuit, Evidence evidence, OcvSource source) {
    IdentityHashMap<Assessment, Residuals> byCheckup = new IdentityHashMap<>();
    List<Residuals> all = evidence.checkups().stream().map(Residuals::new).toList();
    all.forEach(residuals -> byCheckup.put(residuals.checkup, residuals));
    List<SocTrace> courses = evidence.placedBy(circuit);
    for (SocTrace course : courses) {
      byCheckup.computeIfAbsent(course.checkup(), Residuals::new).courses.add(course);
    }
    for (R0Fit.Point point : R0Fit.choose(courses)) {
      byCheckup.computeIfAbsent(point.course().checkup(), Residuals::new).add(point, circuit);
    }
    all.forEach(residuals -> residuals.replay(circuit, source));
    return all;
  }

  private void add(R0Fit.Point point, FittedCircuit circuit) {
    Pulse pulse = point.pulse();
    double fittedOhm = circuit.at(point.soc(), checkup.soh(), pulse.temperatureC()).r0Ohm;
    pulses.add(point);
    r0.add(
        new Measured.R0Point(
            point.soc(), pulse.temperatureC(), pulse.currentA(), pulse.r0Ohm(), fittedOhm));
  }

  /** Takes OCV points of the given source, or of the next best that this checkup has. */
  private void replay(FittedCircuit circuit, OcvSource best) {
    List<Replay> replays = courses.stream().map(course -> new Replay(circuit, course)).toList();
    for (int c = 0; c < courses.size(); c++) {
      SocTrace course = courses.get(c);
      for (int k = 0; k < course.size(); k++) {
        if (course.used(k) && Measured.SCORED.contains(course.soc(k))) {
          double residualV = replays.get(c).residualV(k);
          double currentA = course.point(k).currentA();
          voltageV.add(residualV, 1);
          if (Math.abs(currentA) >= LOADED_C_RATE * course.capacityAh()) {
            loadedOhm.add(residualV / currentA, currentA * currentA);
          }
        }
      }
    }
    for (OcvSource source : OcvSource.values()) {
      if (source.compareTo(best) >= 0 && levels(ocv) < FEWEST_LEVELS) {
        ocv.clear();
        for (int c = 0; c < courses.size(); c++) {
          ocv.addAll(Measured.ocvPoints(courses.get(c), replays.get(c), source));
        }
      }
    }
  }

  private static int levels(List<Measured.OcvPoint> points) {
    return Statistics.levels(points.stream().mapToDouble(Measured.OcvPoint::soc), OTHER_SOC);
  }

  Measured points() {
    return new Measured(checkup, ocv, r0);
  }

  static double voltageRmseV(List<Residuals> all) {
    return Squares.rms(all.stream().map(residuals -> residuals.voltageV).toList());
  }

  /** The error of the whole resistance that would explain the residuals under load. */
  static double loadedRmseOhm(List<Residuals> all) {
    return Squares.rms(all.stream().map(residuals -> residuals.loadedOhm).toList());
  }

  FitSummary.CheckupFit summary(FittedCircuit circuit) {
    double ratio = Robust.median(r0.stream().mapToDouble(it -> it.r0Ohm() / it.fittedOhm()));
    return new FitSummary.CheckupFit(
        checkup.findings().cell(),
        checkup.findings().number(),
        checkup.capacityAh(),
        checkup.soh(),
        checkup.test(),
        ocv.size(),
        Measured.ocvRmseV(List.of(points())),
        voltageRmseV(List.of(this)),
        r0.size(),
        ratio * circuit.at(0.5, checkup.soh(), Double.NaN).r0Ohm,
        Measured.r0RmseOhm(List.of(points())),
        curves(),
        courses.stream().map(course -> course.trace().name()).distinct().toList());
  }

  /** Each cell's residuals, in the order given. */
  static List<FitSummary.CellFit> byCell(List<Residuals> all, Axes axes) {
    Map<String, List<Residuals>> cells = new LinkedHashMap<>();
    all.forEach(
        it -> cells.computeIfAbsent(it.checkup.findings().cell(), c -> new ArrayList<>()).add(it));
    return cells.entrySet().stream().map(it -> cell(it.getKey(), it.getValue(), axes)).toList();
  }

  private static FitSummary.CellFit cell(String name, List<Residuals> checkups, Axes axes) {
    List<Measured> points = checkups.stream().map(Residuals::points).toList();
    List<R0Fit.Point> pulses = checkups.stream().flatMap(it -> it.pulses.stream()).toList();
    return new FitSummary.CellFit(
        name,
        checkups.size(),
        Measured.ocvRmseV(points),
        voltageRmseV(checkups),
        Measured.r0RmseOhm(points),
        pulses.isEmpty() ? Double.NaN : new R0Fit(pulses, axes).rmseOhm());
  }

  private List<OcvCurve> curves() {
    List<List<Measured.OcvPoint>> groups = new ArrayList<>();
    for (Measured.OcvPoint point : ocv) {
      int index = 0;
      while (index < groups.size() && !sameCurve(groups.get(index).get(0), point)) {
        index++;
      }
      if (index == groups.size()) {
        groups.add(new ArrayList<>());
      }
      groups.get(index).add(point);
    }
    return groups.stream()
        .filter(points -> levels(points) >= FEWEST_LEVELS)
        .map(points -> OcvCurve.fit(points, levels(points)))
        .toList();
  }

  private static boolean sameCurve(Measured.OcvPoint a, Measured.OcvPoint b) {
    boolean otherTemperature = Math.abs(a.temperatureC() - b.temperatureC()) > SAME_C;
    return a.charging() == b.charging() && !otherTemperature;
  }
}
