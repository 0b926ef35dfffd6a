package org.cellrig.service.internal.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.app.report.Attempt;
import org.cellrig.estimation.fit.FitSummary;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Measured;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.service.internal.report.Page.Topic;

/** The fitted OCV, beside the points that it was fitted to, and the fit's residuals. */
record ModelSection(Page page, ModelPlots plots) {
  /** Beyond these SOCs the slope and the residuals soar, and would flatten all else. */
  private static final Range MIDDLE = new Range(0.05, 0.95);

  private static final String MIDDLE_WORDS = ", 5 to 95 % SOC";

  static void write(Page page, Attempt<FittedModel> fit, List<Findings> findings) {
    page.section("Cell model");
    FittedModel model = fit.result();
    if (model == null) {
      page.leaveOut("OCV, its slope and R0", fit.whyNot());
      return;
    }
    ModelPlots plots = new ModelPlots(model, Measured.of(model, findings));
    ModelSection section = new ModelSection(page, plots);
    section.ocv();
    new ResistanceFigures(page, plots).write();
    section.residuals();
  }

  private void ocv() {
    FitSummary summary = plots.model().summary();
    String fitted =
        "OCV is fitted to "
            + summary.ocvSource().words()
            + " in "
            + Text.count(summary.checkups().size(), "checkup")
            + ", with a residual of "
            + Text.fixed(1000 * summary.ocvRmseV(), 1)
            + " mV RMS from 5 to 95 % SOC.";
    page.headline(Topic.MODEL, fitted);
    Plot ocv = plots.overSoc("OCV by SOH", "OCV (V)");
    Plot residuals = plots.overSoc("OCV residuals" + MIDDLE_WORDS, "Measured − fitted (mV)");
    for (Measured checkup : plots.checkups()) {
      ocv.add(
          plots.dots(checkup, checkup.ocv(), it -> 100 * it.soc(), Measured.OcvPoint::voltageV));
      List<Measured.OcvPoint> middle =
          checkup.ocv().stream().filter(it -> MIDDLE.contains(it.soc())).toList();
      residuals.add(
          plots.dots(
              checkup, middle, it -> 100 * it.soc(), it -> 1000 * (it.voltageV() - it.fittedV())));
    }
    plots.explainDots(residuals);
    curves(ocv, new Range(0, 1), false, circuit -> circuit.ocvV);
    Plot slope = plots.overSoc("Slope of the OCV" + MIDDLE_WORDS, "dOCV/dSOC (mV per % SOC)");
    curves(slope, MIDDLE, false, circuit -> 10 * circuit.ocvPerSocV);
    Plot hysteresis = plots.overSoc("Hysteresis" + MIDDLE_WORDS, "Charge − discharge OCV (mV)");
    boolean twoWays =
        ModelPlots.between(MIDDLE, 10).stream().anyMatch(soc -> plots.at(soc, 1).hysteresisV != 0);
    if (twoWays) {
      curves(hysteresis, MIDDLE, true, circuit -> 2000 * circuit.hysteresisV);
    }
    page.paragraph(
        fitted
            + " Lines are the model"
            + (plots.temperatureKnown()
                ? " at " + Text.fixed(plots.model().referenceC(), 0) + " °C"
                : ", at a temperature that the files do not give")
            + (twoWays ? ", midway between charge and discharge." : ". It has no hysteresis.")
            + " Dots are "
            + dots()
            + ","
            + " coloured by SOH as the lines are. A residual is against the model at its own dot's"
            + " SOH, direction and temperature. "
            + ModelPlots.GUESSES
            + (twoWays ? " Hysteresis needs a measurement in each direction." : ""));
    page.plots(ocv, residuals, slope, hysteresis);
  }

  private String dots() {
    return plots.checkups().stream()
        .flatMap(it -> it.ocv().stream())
        .map(
            it ->
                it.rested()
                    ? "rested voltages"
                    : "voltages under load less the model's overpotential")
        .distinct()
        .sorted()
        .collect(Collectors.joining(" or "));
  }

  private void curves(Plot plot, Range socs, boolean bothWays, ToDoubleFunction<Circuit> quantity) {
    for (double soh : ModelPlots.sohLevels(plots.model().ranges().soh())) {
      List<Measured> near =
          plots.checkups().stream()
              .filter(it -> ModelPlots.near(0, it.checkup().soh() - soh))
              .toList();
      List<Measured.OcvPoint> points = near.stream().flatMap(it -> it.ocv().stream()).toList();
      List<Boolean> swept =
          near.stream().flatMap(it -> slowSweeps(it.checkup())).map(Sweep::charging).toList();
      ModelPlots.line(
          plot,
          plots.pen(soh),
          soh,
          ModelPlots.between(socs, 180),
          soc -> quantity.applyAsDouble(plots.at(soc, soh)),
          soc -> directions(points, swept, soc) >= (bothWays ? 2 : 1));
      plot.explain(ModelPlots.name(soh), Mark.LINE, plots.pen(soh));
    }
  }

  /** These show the OCV at every SOC, though their points are not drawn where there are rests. */
  private static Stream<Sweep> slowSweeps(Assessment checkup) {
    return checkup.findings().traces().stream()
        .flatMap(trace -> checkup.fullSweeps(trace).stream())
        .filter(it -> checkup.slow(it.currentA()));
  }

  /** Of charge and discharge, how many were swept slowly or have a point near this SOC. */
  private static long directions(List<Measured.OcvPoint> points, List<Boolean> swept, double soc) {
    Stream<Boolean> near =
        points.stream()
            .filter(it -> ModelPlots.near(it.soc() - soc, 0))
            .map(Measured.OcvPoint::charging);
    return Stream.concat(swept.stream(), near).distinct().limit(2).count();
  }

  private void residuals() {
    page.table(
        "RMS residuals of the fit",
        Table.of(
                plots.model().summary().cells(),
                cell ->
                    List.of(
                        cell.cell(),
                        String.valueOf(cell.checkups()),
                        Text.fixed(1000 * cell.ocvRmseV(), 1),
                        Text.fixed(1000 * cell.voltageRmseV(), 1),
                        Text.fixed(1000 * cell.r0RmseOhm(), 2)),
                "Cell",
                "Checkups",
                "OCV (mV)",
                "Terminal voltage (mV)",
                "R0 (mΩ)")
            .withoutEmptyColumns());
    page.notes(plots.model().summary().notes());
  }
}
