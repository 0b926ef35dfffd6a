package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.internal.numerics.Robust;
import org.cellrig.estimation.internal.numerics.Statistics;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Pulse;

/** Fits the R0 model to pulses, by relative error and with less weight on wild ones. */
final class R0Fit {
  private static final double OTHER_SOC = 0.08;
  private static final double NEARLY_EMPTY = 0.08;

  private static final double LOWER_SOC = 0.6;
  private static final double LEAST_SPREAD = 0.01;
  private static final int ROUNDS = 5;
  private static final int PULSES_PER_TERM = 3;
  private static final int CHECKS = 8;

  /** A measured resistance, and where it was measured. */
  record Point(SocTrace course, Pulse pulse, double soc) {}

  private final List<Point> points;
  private final Axes axes;
  private final int socOrder;
  private final int ageOrder;
  private final int coldOrder;
  private final R0Model result;

  /** The highest sum of the powers of SOC and age. */
  private int degree = 3;

  R0Fit(List<Point> points, Axes axes) {
    this.points = points;
    this.axes = axes;
    // Steps at the top of charge alone would trade SOC terms against age terms.
    boolean middle = points.stream().anyMatch(point -> point.soc() < LOWER_SOC);
    socOrder = middle ? Evidence.order(socLevels(points), 3) : 0;
    ageOrder = Evidence.ageOrder(points.stream().map(Point::course));
    coldOrder = Evidence.coldOrder(points.stream().map(Point::course));
    while (degree > 1 && points.size() < PULSES_PER_TERM * terms()) {
      degree--;
    }
    R0Model tried = solve();
    while (degree > 0 && !plausible(tried)) {
      degree--;
      tried = solve();
    }
    result = tried;
  }

  private long terms() {
    return IntStream.range(0, R0Model.POWERS.length).filter(this::carried).count();
  }

  /** Where pulses leave a corner of SOC and age open, the cubic can run wild there. */
  private boolean plausible(R0Model tried) {
    Range seenOhm =
        Range.of(points.stream().mapToDouble(it -> it.pulse().r0Ohm() / tried.factor(cold(it))));
    Range allowedOhm = new Range(seenOhm.min() / 2, 2 * seenOhm.max());
    Circuit circuit = new Circuit();
    for (int s = 0; s <= CHECKS; s++) {
      for (int a = 0; a <= CHECKS; a++) {
        double age = axes.age(axes.soh().at((double) a / CHECKS));
        tried.evaluate((double) s / CHECKS, age, 0, 1, circuit);
        if (!allowedOhm.contains(circuit.r0Ohm)) {
          return false;
        }
      }
    }
    return true;
  }

  R0Model fit() {
    return result;
  }

  /**
   * The pulses to fit: whole-pulse fits alone if they span the SOC range. Near empty the resistance
   * climbs in a way that would bend a cubic everywhere else, so those count only as a last resort.
   */
  static List<Point> choose(List<SocTrace> courses) {
    List<Point> all = new ArrayList<>();
    for (SocTrace course : courses) {
      for (Pulse pulse : course.trace().pulses()) {
        if (course.usedAfter(pulse.timeS())) {
          double soc = course.soc(pulse.timeS(), pulse.chargeAh());
          all.add(new Point(course, pulse, Math.max(0, Math.min(1, soc))));
        }
      }
    }
    List<Point> charged = all.stream().filter(point -> point.soc() >= NEARLY_EMPTY).toList();
    List<Point> fitted = charged.stream().filter(point -> point.pulse().fitted()).toList();
    boolean enough = socLevels(fitted) >= Math.max(1, Math.min(3, socLevels(charged)));
    return enough ? fitted : charged.isEmpty() ? all : charged;
  }

  private static int socLevels(List<Point> points) {
    return Statistics.levels(points.stream().mapToDouble(Point::soc), OTHER_SOC);
  }

  /** Whether whole pulses show R0 in the middle of the SOC range. */
  boolean backed() {
    return points.stream().allMatch(point -> point.pulse().fitted())
        && points.stream().anyMatch(point -> Evidence.MIDDLE_SOC.contains(point.soc()));
  }

  /** Alternates between the cubic and the temperature's factor, each linear given the other. */
  private R0Model solve() {
    Range soc = Range.of(points.stream().mapToDouble(Point::soc));
    double[] cubic = new double[R0Model.POWERS.length];
    cubic[0] = Robust.median(points.stream().mapToDouble(point -> point.pulse().r0Ohm()));
    R0Model model = new R0Model(cubic, soc, 0, 0);
    for (int round = 0; round < ROUNDS; round++) {
      model = withCubic(coldOrder > 0 ? withFactor(model) : model);
    }
    return model;
  }

  /** The RMS of what a fit to these pulses alone leaves of them. */
  double rmseOhm() {
    double[] ratios = logRatios(fit());
    return Statistics.rms(
        IntStream.range(0, ratios.length)
            .mapToDouble(p -> points.get(p).pulse().r0Ohm() * -Math.expm1(-ratios[p])));
  }

  private double[] logRatios(R0Model model) {
    Circuit circuit = new Circuit();
    double[] ratios = new double[points.size()];
    for (int p = 0; p < ratios.length; p++) {
      Point point = points.get(p);
      model.evaluate(point.soc(), age(point), 0, model.factor(cold(point)), circuit);
      ratios[p] = Math.max(-2, Math.min(2, Math.log(point.pulse().r0Ohm() / circuit.r0Ohm)));
    }
    return ratios;
  }

  private static double[] weights(double[] logRatios) {
    double spread = Math.max(LEAST_SPREAD, Robust.spread(Arrays.stream(logRatios)));
    return Arrays.stream(logRatios).map(it -> Robust.weight(it, spread)).toArray();
  }

  private R0Model withFactor(R0Model model) {
    double[] ratios = logRatios(model);
    double[] weights = weights(ratios);
    BandedLeastSquares system = new BandedLeastSquares(3, 3);
    for (int p = 0; p < ratios.length; p++) {
      double cold = cold(points.get(p));
      system.add(0, new double[] {1, cold, coldOrder > 1 ? cold * cold : 0}, ratios[p], weights[p]);
    }
    double[] change = system.solve(List.of());
    return new R0Model(
        model.scaled(Math.exp(change[0])).cubicOhm(),
        model.soc(),
        model.perCold() + change[1],
        model.perCold2() + change[2]);
  }

  private R0Model withCubic(R0Model model) {
    double[] ratios = logRatios(model);
    double[] weights = weights(ratios);
    int size = R0Model.POWERS.length;
    BandedLeastSquares system = new BandedLeastSquares(size, size);
    double[] row = new double[size];
    for (int p = 0; p < ratios.length; p++) {
      Point point = points.get(p);
      Arrays.setAll(row, term -> carried(term) ? power(term, point.soc(), age(point)) : 0);
      double ohm = point.pulse().r0Ohm() / model.factor(cold(point));
      double expectedOhm = ohm / Math.exp(ratios[p]);
      system.add(0, row, ohm, weights[p] / (expectedOhm * expectedOhm));
    }
    return new R0Model(system.solve(List.of()), model.soc(), model.perCold(), model.perCold2());
  }

  private static double power(int term, double soc, double age) {
    double product = Surface.term(R0Model.POWERS[term][1], age, 0);
    for (int n = 0; n < R0Model.POWERS[term][0]; n++) {
      product *= soc;
    }
    return product;
  }

  private boolean carried(int term) {
    int[] powers = R0Model.POWERS[term];
    return powers[0] <= socOrder && powers[1] <= ageOrder && powers[0] + powers[1] <= degree;
  }

  private double age(Point point) {
    return axes.age(point.course().soh());
  }

  private double cold(Point point) {
    return axes.cold(point.pulse().temperatureC());
  }

  /** What the pulses could not carry, in words. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    List<String> dropped =
        IntStream.range(0, R0Model.POWERS.length)
            .filter(term -> !carried(term))
            .mapToObj(R0Model.TERMS::get)
            .toList();
    if (!dropped.isEmpty()) {
      notes.add(
          "R0 drops the terms "
              + String.join(", ", dropped)
              + ": its "
              + points.size()
              + " pulses cover "
              + (socOrder == 0 ? "one part of the SOC range" : atLeast(socOrder, "SOC level"))
              + " and "
              + atLeast(ageOrder, "age")
              + ".");
    }
    if (points.stream().anyMatch(point -> !point.pulse().fitted())) {
      notes.add(
          "Steps of current are logged too coarsely to show the instant of the switch, so R0"
              + " includes the polarization of the first sample.");
    }
    return notes;
  }

  private static String atLeast(int order, String what) {
    return order == 0 ? "one " + what : (order + 1) + (order == 3 ? " or more " : " ") + what + "s";
  }
}
