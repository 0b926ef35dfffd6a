package org.cellrig.service.internal.report;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Measured;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.service.internal.figure.Pen;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Series;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;

/** What the figures of a model share: its lines at a few ages, and dots coloured alike. */
record ModelPlots(FittedModel model, List<Measured> checkups) {
  static final String SOC = "SOC (%)";
  static final String[] KEYS = {"Series", "Cell", "Checkup", "SOH (%)"};

  /** Ages nearer than this share a line. */
  static final double SAME_SOH = 0.02;

  // A measurement vouches for the model this far from it.
  private static final double NEAR_SOC = 0.06;
  private static final double NEAR_SOH = 0.03;

  static final String GUESSES =
      "A line is solid within 6 points of SOC and 3 of SOH of a measurement. Elsewhere it is a guess, and dotted.";

  static boolean near(double socApart, double sohApart) {
    return Math.abs(socApart) <= NEAR_SOC && Math.abs(sohApart) <= NEAR_SOH;
  }

  /** The model over some fractions, solid where it was measured and dotted elsewhere. */
  static void line(
      Plot plot,
      Pen pen,
      double level,
      List<Double> along,
      DoubleUnaryOperator value,
      DoublePredicate measured) {
    for (boolean solid : new boolean[] {false, true}) {
      Series part =
          Series.of(
              solid ? Mark.LINE : Mark.FAINT,
              pen,
              keys(solid ? "fitted" : "guessed", level),
              along,
              x -> 100 * x,
              x -> measured.test(x) == solid ? value.applyAsDouble(x) : Double.NaN);
      if (plot.add(part) && !solid) {
        plot.explain("a guess", Mark.FAINT, Pen.BLACK);
      }
    }
  }

  Plot overSoc(String title, String label) {
    return new Plot(title, SOC, label, KEYS);
  }

  boolean temperatureKnown() {
    return checkups.stream()
        .flatMap(it -> it.checkup().findings().traces().stream())
        .anyMatch(it -> Double.isFinite(it.temperatureC()));
  }

  <T> Series dots(Measured checkup, List<T> points, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    double soh = checkup.checkup().soh();
    return Series.of(Mark.DOTS, pen(soh), keys(checkup, soh), points, x, y);
  }

  /** The legend of a figure that has no lines to give it one. */
  void explainDots(Plot plot) {
    sohLevels(model.ranges().soh()).forEach(soh -> plot.explain(name(soh), Mark.DOTS, pen(soh)));
  }

  Pen pen(double soh) {
    return Pen.forSoh(soh, model.ranges().soh().max(), model.ranges().soh().min());
  }

  Circuit at(double soc, double soh) {
    Circuit circuit = new Circuit();
    model.evaluate(soc, soh, Double.NaN, circuit);
    return circuit;
  }

  /** Up to five ages across a range, from the newest. */
  static List<Double> sohLevels(Range range) {
    return between(range, (int) Math.min(4, span(range) / SAME_SOH));
  }

  /** Evenly spaced values, from the highest. */
  static List<Double> between(Range range, int steps) {
    return IntStream.rangeClosed(0, steps)
        .mapToObj(k -> range.max() - span(range) * k / Math.max(1, steps))
        .toList();
  }

  static double span(Range range) {
    return range.max() - range.min();
  }

  static String name(double soh) {
    return Text.percent(soh, 0) + " % SOH";
  }

  private static List<String> keys(String series, double fraction) {
    return List.of(series, "", "", Text.percent(fraction, 2));
  }

  static List<String> keys(Measured checkup, double fraction) {
    Findings findings = checkup.checkup().findings();
    return List.of(
        "measured", findings.cell(), String.valueOf(findings.number()), Text.percent(fraction, 2));
  }
}
