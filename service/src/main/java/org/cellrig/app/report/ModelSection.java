package org.cellrig.app.report;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cellrig.app.report.Series.Mark;
import org.cellrig.estimation.fit.FitSummary;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Measured;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Findings;

/** The fitted OCV and R0, beside the points that they were fitted to. */
record ModelSection(Page page, FittedModel model, List<Measured> checkups) {
  private static final String[] KEYS = {"Series", "Cell", "Checkup", "SOH (%)"};
  private static final String SOC = "SOC (%)";
  private static final String R0 = "R0 (mΩ)";
  private static final double SAME_C = 5;
  private static final double SAME_SOC = 0.05;

  static void write(Page page, Attempt<FittedModel> fit, List<Findings> findings) {
    page.section("Cell model");
    FittedModel model = fit.result();
    if (model == null) {
      page.leaveOut("OCV, its slope and R0", fit.whyNot());
      return;
    }
    ModelSection section = new ModelSection(page, model, Measured.of(model, findings));
    section.ocv();
    section.resistance();
    section.residuals();
  }

  private void ocv() {
    FitSummary summary = model.summary();
    String fitted =
        "OCV is fitted to "
            + summary.ocvSource().words()
            + " in "
            + Text.count(summary.checkups().size(), "checkup")
            + ", with a residual of "
            + Text.fixed(1000 * summary.ocvRmseV(), 1)
            + " mV RMS from 5 to 95 % SOC.";
    page.headline("Model", fitted);
    page.paragraph(
        fitted
            + " Lines are the model at "
            + Text.fixed(model.referenceC(), 0)
            + " °C, midway between charge and discharge. Dots are measured, and coloured by SOH as"
            + " the lines are. Residuals allow for hysteresis and temperature. The axes of all"
            + " but the OCV are scaled to 5 to 95 % SOC; the CSV files hold everything.");
    Plot ocv = new Plot("OCV by SOH", SOC, "OCV (V)", KEYS);
    Plot residuals = new Plot("OCV residuals", SOC, "Measured − fitted (mV)", KEYS);
    for (Measured checkup : checkups) {
      ocv.add(dots(checkup, checkup.ocv(), it -> 100 * it.soc(), Measured.OcvPoint::voltageV));
      residuals.add(
          dots(
              checkup,
              checkup.ocv(),
              it -> 100 * it.soc(),
              it -> 1000 * (it.voltageV() - it.fittedV())));
    }
    curves(ocv, circuit -> circuit.ocvV);
    residuals.legend.putAll(ocv.legend);
    Plot slope = new Plot("Slope of the OCV", SOC, "dOCV/dSOC (mV per % SOC)", KEYS);
    curves(slope, circuit -> 10 * circuit.ocvPerSocV);
    Plot hysteresis = new Plot("Hysteresis", SOC, "Charge − discharge OCV (mV)", KEYS);
    curves(hysteresis, circuit -> 2000 * circuit.hysteresisV);
    hysteresis.series.removeIf(
        it -> IntStream.range(0, it.x().length).allMatch(k -> it.low()[k] == 0));
    page.plots(ocv, scaledToMiddle(residuals), scaledToMiddle(slope), scaledToMiddle(hysteresis));
  }

  private static Plot scaledToMiddle(Plot plot) {
    plot.showOnly(
        Scale.around(
            plot.series.stream()
                .flatMapToDouble(
                    series ->
                        IntStream.range(0, series.x().length)
                            .filter(k -> series.x()[k] >= 5 && series.x()[k] <= 95)
                            .mapToDouble(k -> series.low()[k]))));
    return plot;
  }

  private void resistance() {
    List<Measured.R0Point> all = checkups.stream().flatMap(it -> it.r0().stream()).toList();
    List<Measured.R0Point> shown = all.stream().filter(this::nearReference).toList();
    if (all.isEmpty()) {
      page.leaveOut("R0 over SOC and SOH", "no checkup has a current step that was sampled finely");
      return;
    }
    page.paragraph(
        "R0 is fitted to "
            + Text.count(all.size(), "current step")
            + ", with a residual of "
            + Text.digits(1000 * model.summary().r0RmseOhm(), 2)
            + " mΩ RMS."
            + (shown.size() == all.size()
                ? ""
                : " The "
                    + shown.size()
                    + " within 5 K of the lines' temperature are drawn with them.")
            + " Over SOH, dots are those within 5 points of a line's SOC.");
    Plot bySoc = new Plot("R0 over SOC", SOC, R0, KEYS);
    Plot parity = new Plot("R0 at all temperatures", "Fitted " + R0, "Measured " + R0, KEYS);
    for (Measured checkup : checkups) {
      List<Measured.R0Point> near = checkup.r0().stream().filter(this::nearReference).toList();
      bySoc.add(dots(checkup, near, it -> 100 * it.soc(), it -> 1000 * it.r0Ohm()));
      if (shown.size() < all.size()) {
        parity.add(
            dots(checkup, checkup.r0(), it -> 1000 * it.fittedOhm(), it -> 1000 * it.r0Ohm()));
      }
    }
    curves(bySoc, circuit -> 1000 * circuit.r0Ohm);
    parity.legend.putAll(bySoc.legend);
    page.plots(bySoc, resistanceBySoh(), parity);
    if (sohLevels().size() == 1) {
      page.leaveOut("R0 over SOH", "the checkups are all of one age");
    }
  }

  private Plot resistanceBySoh() {
    Plot plot = new Plot("R0 over SOH", "SOH (%)", R0, "Series", "Cell", "Checkup", SOC);
    Range range = model.ranges().soh();
    List<Double> ages = between(range.min(), range.max(), 20);
    List<Double> levels = sohLevels().size() == 1 ? List.of() : List.of(0.2, 0.5, 0.8);
    for (double soc : levels) {
      Pen pen = Pen.number(levels.indexOf(soc));
      for (Measured checkup : checkups) {
        List<Measured.R0Point> near =
            checkup.r0().stream()
                .filter(it -> nearReference(it) && Math.abs(it.soc() - soc) <= SAME_SOC)
                .toList();
        double soh = checkup.checkup().soh();
        plot.add(
            Series.of(
                Mark.DOTS,
                pen,
                keys(checkup, soc),
                near,
                it -> 100 * soh,
                it -> 1000 * it.r0Ohm()));
      }
      List<String> keys = List.of("fitted", "", "", Text.percent(soc, 0));
      plot.add(
          Series.of(Mark.LINE, pen, keys, ages, soh -> 100 * soh, soh -> 1000 * at(soc, soh).r0Ohm),
          Text.percent(soc, 0) + " % SOC");
    }
    return plot;
  }

  private void residuals() {
    page.table(
        "RMS residuals of the fit",
        List.of("Cell", "Checkups", "OCV (mV)", "Terminal voltage (mV)", R0),
        model.summary().cells().stream()
            .map(
                cell ->
                    List.of(
                        cell.cell(),
                        String.valueOf(cell.checkups()),
                        Text.fixed(1000 * cell.ocvRmseV(), 1),
                        Text.fixed(1000 * cell.voltageRmseV(), 1),
                        Text.fixed(1000 * cell.r0RmseOhm(), 2)))
            .toList());
    page.notes(model.summary().notes());
  }

  private boolean nearReference(Measured.R0Point point) {
    return Double.isNaN(point.temperatureC())
        || Math.abs(point.temperatureC() - model.referenceC()) <= SAME_C;
  }

  private void curves(Plot plot, ToDoubleFunction<Circuit> quantity) {
    for (double soh : sohLevels()) {
      plot.add(
          Series.of(
              Mark.LINE,
              pen(soh),
              List.of("fitted", "", "", Text.percent(soh, 2)),
              between(0, 1, 200),
              soc -> 100 * soc,
              soc -> quantity.applyAsDouble(at(soc, soh))),
          Text.percent(soh, 0) + " % SOH");
    }
  }

  /** Up to five ages across the fitted range, two points of SOH or more apart. */
  private List<Double> sohLevels() {
    Range range = model.ranges().soh();
    int steps = (int) Math.min(4, (range.max() - range.min()) / 0.02);
    return between(range.max(), range.min(), steps).stream()
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private static List<Double> between(double from, double to, int steps) {
    return IntStream.rangeClosed(0, steps)
        .mapToObj(k -> from + (to - from) * k / Math.max(1, steps))
        .toList();
  }

  private <T> Series dots(
      Measured checkup, List<T> points, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    double soh = checkup.checkup().soh();
    return Series.of(Mark.DOTS, pen(soh), keys(checkup, soh), points, x, y);
  }

  private static List<String> keys(Measured checkup, double fraction) {
    Findings findings = checkup.checkup().findings();
    return List.of(
        "measured", findings.cell(), String.valueOf(findings.number()), Text.percent(fraction, 2));
  }

  private Pen pen(double soh) {
    return Pen.forSoh(soh, model.ranges().soh().min());
  }

  private Circuit at(double soc, double soh) {
    Circuit circuit = new Circuit();
    model.evaluate(soc, soh, Double.NaN, circuit);
    return circuit;
  }
}
