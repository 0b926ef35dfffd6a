package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.internal.numerics.Robust;
import org.cellrig.estimation.internal.numerics.SplineSums;
import org.cellrig.estimation.internal.traces.Lag;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Rest;
import org.cellrig.estimation.signal.Trace;

/**
 * Fits OCV, hysteresis and the resistance of both RC pairs to all measured voltages at once, for a
 * given R0 and time constants. Each voltage counts by how well a circuit can be expected to explain
 * it, so rests set the OCV's level, slow sweeps its shape, and loads the resistances.
 */
final class SurfaceFit {
  // The expected error of a voltage: a floor, a share of the overpotential, and an error in SOC.
  private static final double FLOOR_V = 0.002;
  private static final double OVERPOTENTIAL_SHARE = 0.05;
  private static final double SOC_ERROR = 0.002;

  /** Cells part ways late in life: this times the lost capacity cubed, 8 mV at 80 % SOH. */
  private static final double AGED_V = 1;

  /** An interval counts by its duration up to this, as estimators dwell on it that long. */
  private static final double LONG_S = 100;

  private static final double USUAL_S = 30;

  /** A rest's fitted limit counts as this many ordinary points. */
  private static final double REST_POINTS = 4;

  /**
   * Beside rests, a slow sweep lends its slope and hardly its level. Its points share one error in
   * SOC and one in level, which would make the OCV ripple between the two tests.
   */
  private static final double SLOW_BESIDE_RESTS = 0.003;

  private static final double RISE_FLOOR_V = 1e-4;
  private static final double RISE_SHARE = 0.005;
  private static final double STEADY = 0.05;

  /** With fewer checkups, nothing tells a poor contact from the trend. */
  private static final int FEWEST_FOR_CONTACTS = 6;

  /** As a share of the resistance. Less than this is the ordinary scatter between cells. */
  private static final double NOTICEABLE_CONTACT = 0.1;

  private final boolean chargeRested;
  private final boolean dischargeRested;
  private final FittedCircuit given;
  private final Unknowns unknowns;
  private final double resistanceOhm;
  private final List<Rows> courses;
  private final List<BandedLeastSquares.Bound> bounds;
  private BandedLeastSquares system;
  private double[] solution = {};

  /**
   * Makes a first fit.
   *
   * @param given the axes, R0 and time constants to keep
   * @param guide a rough circuit, from which the expected errors follow
   */
  SurfaceFit(
      List<SocTrace> courses,
      OcvSource source,
      Unknowns unknowns,
      FittedCircuit given,
      FittedCircuit guide) {
    // Rests on one branch of the hysteresis loop say nothing of the other's level.
    boolean rested = source == OcvSource.RESTS;
    boolean looped = unknowns.has(Unknowns.HYSTERESIS);
    boolean up = Evidence.restedOn(courses, true);
    boolean down = Evidence.restedOn(courses, false);
    chargeRested = rested && (!looped || up || !down);
    dischargeRested = rested && (!looped || down || !up);
    this.given = given;
    this.unknowns = unknowns;
    this.courses = courses.stream().map(course -> new Rows(course, guide)).toList();
    resistanceOhm = guide.totalOhm(0.5, 1, Double.NaN);
    bounds = unknowns.bounds();
    system = unknowns.smooth(resistanceOhm);
    solveAfresh();
  }

  FittedCircuit circuit() {
    return new FittedCircuit(
        given.axes(),
        unknowns.surface(Unknowns.OCV, solution),
        unknowns.surface(Unknowns.HYSTERESIS, solution),
        given.r0(),
        unknowns.surface(Unknowns.FAST, solution),
        given.tau1S(),
        unknowns.surface(Unknowns.SLOW, solution),
        given.tau2S());
  }

  /** The sum of the residuals' squares, each over its expected error and tamed if wild. */
  double cost() {
    return Arrays.stream(scaledResiduals(circuit())).map(it -> Math.log1p(it * it / 4)).sum();
  }

  /**
   * Takes off each checkup's voltages the series resistance by which it stands out from the trend
   * with age, as after a poor contact. Left in, it would be fitted as a bend in that trend.
   */
  SurfaceFit withoutContacts() {
    FittedCircuit circuit = circuit();
    Map<Assessment, List<Rows>> byCheckup = new LinkedHashMap<>();
    courses.forEach(
        rows ->
            byCheckup.computeIfAbsent(rows.course.checkup(), it -> new ArrayList<>()).add(rows));
    List<List<Rows>> checkups = List.copyOf(byCheckup.values());
    if (checkups.size() < FEWEST_FOR_CONTACTS) {
      return this;
    }
    double[] sohs = checkups.stream().mapToDouble(it -> it.get(0).course.soh()).toArray();
    double[] lastingOhm = checkups.stream().mapToDouble(it -> lastingOhm(it, circuit)).toArray();
    double[] contactOhm = Robust.offTrend(sohs, lastingOhm);
    for (int k = 0; k < sohs.length; k++) {
      double ohm = contactOhm[k];
      if (Math.abs(ohm) > NOTICEABLE_CONTACT * (lastingOhm[k] - ohm)) {
        checkups.get(k).forEach(rows -> rows.takeOff(ohm));
      }
    }
    if (courses.stream().anyMatch(rows -> rows.contactOhm != 0)) {
      system = unknowns.smooth(resistanceOhm);
      solveAfresh();
    }
    return this;
  }

  /** One checkup's own resistance to a lasting current, in mid SOC. */
  private static double lastingOhm(List<Rows> checkup, FittedCircuit circuit) {
    BandedLeastSquares series = new BandedLeastSquares(1, 1);
    for (Rows rows : checkup) {
      SocTrace course = rows.course;
      Replay replay = new Replay(circuit, course, rows.fast, rows.slow);
      for (int k = 0; k < course.size(); k++) {
        if (course.used(k) && Evidence.MIDDLE_SOC.contains(course.soc(k))) {
          double ohm = circuit.totalOhm(course.soc(k), course.soh(), Double.NaN);
          double currentA = course.point(k).currentA();
          series.add(
              0,
              new double[] {currentA},
              replay.residualV(k) + ohm * currentA,
              course.intervalS(k));
        }
      }
    }
    return series.solve()[0];
  }

  /** Fits again with less weight on the voltages that the circuit cannot explain. */
  SurfaceFit reweighted() {
    FittedCircuit circuit = circuit();
    double spread = Math.max(1, Robust.spread(Arrays.stream(scaledResiduals(circuit))));
    courses.forEach(rows -> rows.reweight(circuit, spread));
    system = unknowns.smooth(resistanceOhm);
    solveAfresh();
    return this;
  }

  /**
   * The equations take a pair's resistance at the present SOC, while its voltage stems from the SOC
   * of a time constant ago. This moves the targets by that difference, and solves again.
   */
  SurfaceFit corrected() {
    FittedCircuit circuit = circuit();
    courses.forEach(rows -> rows.correct(circuit));
    solution = system.solve(bounds);
    return this;
  }

  private void solveAfresh() {
    SplineSums sums = new SplineSums(system, unknowns.width());
    courses.forEach(rows -> rows.addTo(sums));
    sums.finish();
    solution = system.solve(bounds);
  }

  private double[] scaledResiduals(FittedCircuit circuit) {
    return courses.stream().flatMapToDouble(it -> Arrays.stream(it.scaled(circuit))).toArray();
  }

  /** The equations of one course. */
  private final class Rows {
    private final SocTrace course;
    private final Lag fast;
    private final Lag slow;
    private final double[] fastA;
    private final double[] slowA;
    private final double[] targetV;
    private final double[] weight;
    private double contactOhm;
    private final SplineSums.Equation row = new SplineSums.Equation(unknowns.width());
    private final double[] gains = new double[Unknowns.SLOW + 1];

    Rows(SocTrace course, FittedCircuit guide) {
      this.course = course;
      fast = new Lag(course, given.tau1S());
      slow = new Lag(course, given.tau2S());
      targetV = new double[course.size()];
      weight = new double[course.size()];
      double[] scaledA = new double[course.size()];
      double agedV = AGED_V * Math.pow(1 - course.soh(), 3);
      Replay expected = new Replay(guide, course);
      Circuit circuit = new Circuit();
      for (int k = 0; k < course.size(); k++) {
        Trace.Point point = course.point(k);
        double cold = given.axes().cold(point.temperatureC());
        double factor = given.r0().factor(cold);
        given.r0().evaluate(course.soc(k), given.axes().age(course.soh()), 0, factor, circuit);
        targetV[k] = point.voltageV() - circuit.r0Ohm * point.currentA();
        scaledA[k] = factor * point.currentA();
        double loadV = OVERPOTENTIAL_SHARE * expected.overpotentialV(k);
        double placeV = SOC_ERROR * expected.slopeV(k);
        double variance = FLOOR_V * FLOOR_V + loadV * loadV + placeV * placeV + agedV * agedV;
        double share = Math.min(LONG_S, course.intervalS(k) + 1) / USUAL_S;
        weight[k] =
            course.used(k) ? (slowBesideRests(k) ? SLOW_BESIDE_RESTS : 1) * share / variance : 0;
      }
      fastA = fast.follow(scaledA.clone());
      slowA = slow.follow(scaledA);
    }

    private SplineSums.Equation equation(int k, double soc, double loaded) {
      gains[Unknowns.OCV] = 1;
      gains[Unknowns.HYSTERESIS] = course.hysteresis(k);
      gains[Unknowns.FAST] = loaded * fastA[k];
      gains[Unknowns.SLOW] = loaded * slowA[k];
      double cold = given.axes().cold(course.point(k).temperatureC());
      unknowns.equation(soc, given.axes().age(course.soh()), cold, gains, row);
      return row;
    }

    void addTo(SplineSums sums) {
      for (int k = 0; k < course.size(); k++) {
        sums.add(equation(k, course.soc(k), 1), targetV[k], weight[k]);
      }
      for (int k = 1; k < course.size(); k++) {
        if (slowBesideRests(k - 1) && slowBesideRests(k) && course.used(k)) {
          addRise(sums, k);
        }
      }
      for (Rest rest : course.trace().rests()) {
        int k = course.indexAt(rest.timeS());
        double aheadV = rest.ocvV() - rest.lastV();
        double restWeight = REST_POINTS * weight[k] / (1 + weight[k] * aheadV * aheadV);
        sums.add(equation(k, course.soc(k), 0), rest.ocvV(), restWeight);
      }
    }

    private boolean slowBesideRests(int k) {
      return course.slowAt(k) && (course.point(k).currentA() > 0 ? chargeRested : dischargeRested);
    }

    /** The rise of a slow sweep from one point to the next, once nothing else is still moving. */
    void addRise(SplineSums sums, int k) {
      Trace.Point before = course.point(k - 1);
      Trace.Point point = course.point(k);
      boolean settled =
          Math.abs(course.hysteresis(k - 1)) == 1
              && Math.abs(point.currentA() - before.currentA())
                  < STEADY * Math.abs(point.currentA())
              && Math.abs(slowA[k] - slowA[k - 1]) < STEADY * Math.abs(slowA[k]);
      if (settled) {
        double soc = (course.soc(k - 1) + course.soc(k)) / 2;
        double riseV = point.voltageV() - before.voltageV();
        SplineSums.Equation rise = equation(k, soc, 0);
        Unknowns.differentiate(soc, course.soc(k) - course.soc(k - 1), rise);
        // Towards the ends, a small difference in capacity between two tests changes the slope
        // much.
        double ends =
            Math.pow(0.2 / Math.max(soc, 0.01), 4) + Math.pow(0.05 / Math.max(1 - soc, 0.01), 4);
        double errorV = (RISE_FLOOR_V + RISE_SHARE * Math.abs(riseV)) * (1 + ends);
        sums.add(rise, riseV, 1 / (errorV * errorV));
      }
    }

    void takeOff(double ohm) {
      contactOhm = ohm;
      Arrays.setAll(targetV, k -> targetV[k] - ohm * course.point(k).currentA());
    }

    private double residualV(Replay replay, int k) {
      return replay.residualV(k) - contactOhm * course.point(k).currentA();
    }

    double[] scaled(FittedCircuit circuit) {
      Replay replay = new Replay(circuit, course, fast, slow);
      return IntStream.range(0, course.size())
          .filter(course::used)
          .mapToDouble(k -> residualV(replay, k) * Math.sqrt(weight[k]))
          .toArray();
    }

    void reweight(FittedCircuit circuit, double spread) {
      Replay replay = new Replay(circuit, course, fast, slow);
      for (int k = 0; k < course.size(); k++) {
        weight[k] *= Robust.weight(residualV(replay, k) * Math.sqrt(weight[k]), spread);
      }
    }

    void correct(FittedCircuit circuit) {
      Replay replay = new Replay(circuit, course, fast, slow);
      for (int k = 0; k < course.size(); k++) {
        SplineSums.Equation voltage = equation(k, course.soc(k), 1);
        double correctedV = voltage.value(solution) + residualV(replay, k);
        voltage.shift(system, correctedV - targetV[k], weight[k]);
        targetV[k] = correctedV;
      }
    }
  }
}
