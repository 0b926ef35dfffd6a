package org.cellrig.store.internal.tables;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cellrig.estimation.internal.curves.DifferentialCurve;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Differential;
import org.cellrig.estimation.signal.Findings;

/** dQ/dV and dV/dQ of checkups, a row a point. */
public final class DifferentialTable {
  private static final String HEADINGS =
      "cell checkup soh direction temperature_c current_a charge_ah voltage_v dqdv_ah_per_v"
          + " dvdq_v_per_ah smoothing";

  private DifferentialTable() {}

  /** Writes it, and returns what is missing and why. */
  public static List<String> write(List<Assessment> checkups, Writer out) throws IOException {
    List<String> cells = checkups.stream().map(it -> it.findings().cell()).toList();
    Csv table = Csv.forSpreadsheet(out, cells, HEADINGS.split(" ", -1));
    List<String> without = new ArrayList<>();
    for (Assessment checkup : checkups) {
      Findings of = checkup.findings();
      List<DifferentialCurve> curves = DifferentialCurve.of(checkup);
      if (curves.isEmpty()) {
        without.add(of.cell() + " checkup " + of.number());
      }
      for (DifferentialCurve smoothed : curves) {
        Differential curve = smoothed.curve();
        String direction = curve.charging() ? "charge" : "discharge";
        double currentA = curve.charging() ? curve.currentA() : -curve.currentA();
        String smoothing = smoothing(smoothed);
        for (Differential.Point it : curve.points()) {
          table.row(
              of.cell(),
              of.number(),
              checkup.soh(),
              direction,
              curve.temperatureC(),
              currentA,
              it.chargeAh(),
              it.voltageV(),
              it.dqDvAhPerV(),
              it.dvDqVPerAh(),
              smoothing);
        }
      }
    }
    return ResultTables.lacking(
        "no dQ/dV, for want of a full sweep at a steady current or in 15 rested steps", without);
  }

  private static String smoothing(DifferentialCurve smoothed) {
    return String.format(
        Locale.ROOT,
        "%d %s; Gaussian of sigma %.3g Ah; %.0f mV window",
        smoothed.readings(),
        smoothed.curve().currentA() == 0 ? "rests" : "means",
        smoothed.kernelAh(),
        2000 * DifferentialCurve.HALF_WINDOW_V);
  }
}
