package org.cellrig.store.internal.tables;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.fit.Axes;
import org.cellrig.estimation.fit.FitSummary;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.OcvCurve;
import org.cellrig.estimation.fit.R0Model;
import org.cellrig.estimation.internal.curves.SocPolynomial;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;

/** OCV and R0 as polynomials whose coefficients can be evaluated as they stand. */
public final class PolynomialTables {
  private static final int COEFFICIENTS = 10;
  private static final String CURVE_HEADINGS =
      "cell checkup soh temperature_c direction quantity c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 rmse"
          + " capacity_ah order points soc_min soc_max";
  private static final String SURFACE_HEADINGS =
      "cell_type soc_power capacity_power coefficient temperature_c soc_min soc_max capacity_min_ah"
          + " capacity_max_ah rmse_ohm";

  /** The powers of SOC and of age in {@link R0Model#TERMS}. */
  private static final int[] SOC_POWERS = {0, 1, 0, 2, 1, 0, 3, 2, 1, 0};

  private static final int[] AGE_POWERS = {0, 0, 1, 0, 1, 2, 0, 1, 2, 3};

  private PolynomialTables() {}

  /**
   * A row for each curve: the OCV as the models fitted it, and R0 from the checkups' own pulses.
   * Returns what is missing and why.
   */
  public static List<String> curves(
      Collection<FittedModel> models, List<Assessment> checkups, Writer out) throws IOException {
    List<Curve> curves = new ArrayList<>();
    List<String> withoutOcv = new ArrayList<>();
    for (FittedModel model : models) {
      for (FitSummary.CheckupFit fit : model.summary().checkups()) {
        for (OcvCurve ocv : fit.curves()) {
          curves.add(
              new Curve(
                  fit.cell(),
                  fit.checkup(),
                  fit.soh(),
                  fit.capacityAh(),
                  "ocv_v",
                  SocPolynomial.ofOcv(ocv)));
        }
        if (fit.curves().isEmpty()) {
          withoutOcv.add(fit.cell() + " checkup " + fit.checkup());
        }
      }
    }
    for (Assessment checkup : checkups) {
      Findings of = checkup.findings();
      for (SocPolynomial r0 : SocPolynomial.ofR0(checkup)) {
        curves.add(
            new Curve(of.cell(), of.number(), checkup.soh(), checkup.capacityAh(), "r0_ohm", r0));
      }
    }
    curves.sort(Comparator.comparing(Curve::cell).thenComparingInt(Curve::checkup));
    List<String> cells = curves.stream().map(Curve::cell).toList();
    Csv table = Csv.forSpreadsheet(out, cells, CURVE_HEADINGS.split(" ", -1));
    curves.forEach(curve -> table.row(curve.values()));
    return ResultTables.lacking("no OCV polynomial, for want of OCV points across SOC", withoutOcv);
  }

  private record Curve(
      String cell, int checkup, double soh, double capacityAh, String quantity, SocPolynomial fit) {
    Object[] values() {
      String direction = fit.charging() ? "charge" : "discharge";
      List<Object> values =
          new ArrayList<>(List.of(cell, checkup, soh, fit.temperatureC(), direction, quantity));
      int size = fit.coefficients().size();
      for (int power = 0; power < COEFFICIENTS; power++) {
        values.add(power < size ? exact(fit.coefficients().get(power)) : 0);
      }
      values.addAll(
          List.of(fit.rmse(), capacityAh, size - 1, fit.points(), fit.fromSoc(), fit.toSoc()));
      return values.toArray();
    }
  }

  /**
   * Each cell type's R0 at its reference temperature, as the ten terms in SOC and capacity of
   * "Sleek Dual Extended Kalman Filter" (SAE 2024, eq. 19).
   */
  public static void r0Surface(Map<String, FittedModel> byType, Writer out) throws IOException {
    Csv table = Csv.forSpreadsheet(out, byType.keySet(), SURFACE_HEADINGS.split(" ", -1));
    byType.forEach(
        (type, model) -> {
          double newAh = model.newCapacityAh();
          R0Model r0 = model.circuit().r0();
          Axes axes = model.circuit().axes();
          double[][] terms = inCapacity(r0.cubicOhm(), newAh);
          double celsius =
              Double.isNaN(model.ranges().temperatureC().min()) ? Double.NaN : axes.referenceC();
          for (int k = 0; k < SOC_POWERS.length; k++) {
            table.row(
                type,
                SOC_POWERS[k],
                AGE_POWERS[k],
                exact(terms[SOC_POWERS[k]][AGE_POWERS[k]]),
                celsius,
                r0.soc().min(),
                r0.soc().max(),
                newAh * axes.soh().min(),
                newAh * axes.soh().max(),
                model.summary().r0RmseOhm());
          }
        });
  }

  /** Puts capacity / newAh - 1 in place of age, by the binomial theorem. */
  private static double[][] inCapacity(double[] cubicOhm, double newAh) {
    double[][] terms = new double[4][4];
    for (int k = 0; k < cubicOhm.length; k++) {
      double part = cubicOhm[k] * Math.pow(-1, AGE_POWERS[k]);
      for (int power = 0; power <= AGE_POWERS[k]; power++) {
        terms[SOC_POWERS[k]][power] += part;
        part *= (power - AGE_POWERS[k]) / ((power + 1) * newAh);
      }
    }
    return terms;
  }

  /** A polynomial's terms cancel one another, so its coefficients keep every digit. */
  private static BigDecimal exact(double coefficient) {
    return BigDecimal.valueOf(coefficient).stripTrailingZeros();
  }
}
