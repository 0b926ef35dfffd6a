package org.cellrig.app.internal.model;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.estimation.fit.FitSummary;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.OcvCurve;
import org.cellrig.estimation.fit.OcvSource;
import org.cellrig.estimation.fit.R0Model;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.fit.Ranges;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;

/** What {@code fit} says about a model: as tables, and as its JSON value. */
record FitReport(
    String model,
    double newCapacityAh,
    OcvSource ocvSource,
    double ocvRmseV,
    double voltageRmseV,
    double r0RmseOhm,
    Ranges ranges,
    ModelNoise noise,
    List<FitSummary.CellFit> cells,
    List<FitSummary.CheckupFit> checkups,
    List<Point> circuit,
    R0Model r0,
    List<String> notes) {
  private static final double[] SOCS = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};

  /** The circuit at one operating point. */
  record Point(
      double soh,
      double temperatureC,
      double soc,
      double ocvV,
      double hysteresisV,
      double r0Ohm,
      double r1Ohm,
      double tau1S,
      double r2Ohm,
      double tau2S) {}

  static FitReport of(FittedModel model, Path file) {
    FitSummary summary = model.summary();
    List<Point> circuit = new ArrayList<>();
    Range soh = model.ranges().soh();
    double[] ages = {1, (1 + soh.min()) / 2, soh.min()};
    boolean aged = model.circuit().ocvV().terms().containsKey("age");
    for (double age : aged ? ages : new double[] {1}) {
      addPoints(model, age, model.referenceC(), circuit);
    }
    summary.checkups().stream()
        .flatMap(checkup -> checkup.curves().stream())
        .mapToDouble(curve -> Math.rint(curve.temperatureC()))
        .filter(celsius -> Math.abs(celsius - model.referenceC()) > 4)
        .distinct()
        .sorted()
        .forEach(celsius -> addPoints(model, 1, celsius, circuit));
    return new FitReport(
        file.toString(),
        model.newCapacityAh(),
        summary.ocvSource(),
        summary.ocvRmseV(),
        summary.voltageRmseV(),
        summary.r0RmseOhm(),
        model.ranges(),
        model.noise(),
        summary.cells(),
        summary.checkups(),
        circuit,
        model.circuit().r0(),
        summary.notes());
  }

  private static void addPoints(FittedModel model, double soh, double celsius, List<Point> points) {
    Circuit c = new Circuit();
    for (double soc : SOCS) {
      model.evaluate(soc, soh, celsius, c);
      points.add(
          new Point(
              soh,
              celsius,
              soc,
              c.ocvV,
              c.hysteresisV,
              c.r0Ohm,
              c.r1Ohm,
              c.tau1S,
              c.r2Ohm,
              c.tau2S));
    }
  }

  void print(PrintWriter out) {
    section(
        out, "Checkups (residuals are RMS from 5 to 95 % SOC; R0 is at 50 % SOC)", checkupTable());
    section(
        out, "Residuals by cell (own fit: of an R0 model fitted to that cell alone)", cellTable());
    section(out, "R0 in mOhm, by SOC", r0Table());
    section(
        out,
        "The circuit when new (tau1 "
            + digits(circuit.get(0).tau1S())
            + " s, tau2 "
            + digits(circuit.get(0).tau2S())
            + " s)",
        circuitTable());
    section(
        out,
        "R0 coefficients (age = SOH - 1, capacity = " + digits(newCapacityAh) + " Ah x SOH)",
        coefficientTable());
    out.println("The OCV comes from " + ocvSource.words() + ".");
    notes.forEach(note -> out.println("Note: " + note));
    out.println("Wrote " + model);
  }

  private static void section(PrintWriter out, String title, Table table) {
    out.println(title);
    out.println();
    table.print(out);
    out.println();
  }

  private Table checkupTable() {
    boolean small = newCapacityAh < 0.1;
    Table table =
        new Table(
            "Cell",
            "Checkup",
            small ? "Capacity (mAh)" : "Capacity (Ah)",
            "SOH (%)",
            "Capacity test",
            "OCV residual (mV)",
            "Polynomial residual (mV)",
            "R0 (mOhm)",
            "Pulses");
    for (FitSummary.CheckupFit it : checkups) {
      double polynomialV =
          it.curves().stream()
              .mapToDouble(OcvCurve::rmseV)
              .filter(Double::isFinite)
              .max()
              .orElse(Double.NaN);
      table.row(
          it.cell(),
          String.valueOf(it.checkup()),
          Table.number(small ? 1000 * it.capacityAh() : it.capacityAh(), 4),
          Table.percent(it.soh(), 1),
          it.test(),
          milli(it.ocvRmseV()),
          milli(polynomialV),
          milli(it.r0Ohm()),
          String.valueOf(it.pulses()));
    }
    return table;
  }

  private Table cellTable() {
    Table table =
        new Table(
            "Cell",
            "Checkups",
            "OCV (mV)",
            "Terminal voltage (mV)",
            "R0 (mOhm)",
            "R0, own fit (mOhm)");
    FitSummary.CellFit all =
        new FitSummary.CellFit(
            "all", checkups.size(), ocvRmseV, voltageRmseV, r0RmseOhm, Double.NaN);
    for (FitSummary.CellFit it : Stream.concat(cells.stream(), Stream.of(all)).toList()) {
      table.row(
          it.cell(),
          String.valueOf(it.checkups()),
          milli(it.ocvRmseV()),
          milli(it.voltageRmseV()),
          milli(it.r0RmseOhm()),
          milli(it.ownR0RmseOhm()));
    }
    return table;
  }

  private Table r0Table() {
    Stream<String> socs = DoubleStream.of(SOCS).mapToObj(soc -> Table.percent(soc, 0) + " %");
    Table table =
        new Table(Stream.concat(Stream.of("SOH (%)", "degC"), socs).toArray(String[]::new));
    for (int first = 0; first < circuit.size(); first += SOCS.length) {
      Point point = circuit.get(first);
      table.row(
          Stream.concat(
                  Stream.of(Table.percent(point.soh(), 1), Table.number(point.temperatureC(), 0)),
                  circuit.subList(first, first + SOCS.length).stream().map(it -> milli(it.r0Ohm())))
              .toArray(String[]::new));
    }
    return table;
  }

  private Table circuitTable() {
    Table table =
        new Table("SOC (%)", "OCV (V)", "Hysteresis (mV)", "R0 (mOhm)", "R1 (mOhm)", "R2 (mOhm)");
    for (Point it : circuit.subList(0, SOCS.length)) {
      table.row(
          Table.percent(it.soc(), 0),
          Table.number(it.ocvV(), 4),
          milli(it.hysteresisV()),
          milli(it.r0Ohm()),
          milli(it.r1Ohm()),
          milli(it.r2Ohm()));
    }
    return table;
  }

  private Table coefficientTable() {
    Table table = new Table("Term", "Coefficient", "Unit");
    double[] cubicOhm = r0.cubicOhm();
    for (int term = 0; term < cubicOhm.length; term++) {
      if (cubicOhm[term] != 0) {
        table.row(R0Model.TERMS.get(term), scientific(cubicOhm[term]), "Ohm");
      }
    }
    if (r0.perCold() != 0) {
      table.row(
          "factor exp(a x + b x^2), x = 1/T - 1/Tref: a", scientific(1e3 * r0.perCold()), "K");
      table.row("b", scientific(1e6 * r0.perCold2()), "K^2");
    }
    return table;
  }

  private static String milli(double value) {
    return Table.number(1000 * value, 2);
  }

  private static String digits(double value) {
    return String.format(Locale.ROOT, "%.4g", value);
  }

  private static String scientific(double value) {
    return String.format(Locale.ROOT, "%.5e", value);
  }
}
