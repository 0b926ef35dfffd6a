package org.cellrig.app.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Writes the export of a 2 Ah cell that loses 0.02 % of its capacity a cycle. */
final class LifeExport {
  static final String HEADER =
      "Test Time / s,Voltage / V,Current / A,Cycle Count / 1,Step Index / 1";

  final List<String> rows = new ArrayList<>();
  private double timeS;
  private double soc;
  private int cycle;

  /** Cycles at 1C, with a C/10 test in the first and every so many after it. */
  static LifeExport withTests(int cycles, int every) {
    LifeExport life = new LifeExport();
    for (int k = 0; k < cycles; k++) {
      if (k % every == 0) {
        life.test();
      } else {
        life.cycle(0, 1);
      }
    }
    return life;
  }

  static double capacityAh(int cycle) {
    return 2 * (1 - 0.0002 * cycle);
  }

  void cycle(double lowSoc, double highSoc) {
    cycle++;
    sweep(1, 2, highSoc);
    rest(2, 600);
    sweep(3, -2, lowSoc);
    rest(4, 600);
  }

  void test() {
    cycle++;
    sweep(10, 1, 1);
    rest(11, 1800);
    sweep(12, -0.2, 0);
    rest(13, 1800);
  }

  void rest(int step, double durationS) {
    for (int k = 0; k < 3; k++) {
      row(step, 0, durationS / 3);
    }
  }

  private void sweep(int step, double currentA, double toSoc) {
    int count = Math.abs(currentA) < 2 ? 100 : 20;
    double stepS = (toSoc - soc) * capacityAh(cycle) * 3600 / currentA / count;
    row(step, currentA, 0);
    for (int k = 0; k < count; k++) {
      row(step, currentA, stepS);
    }
  }

  private void row(int step, double currentA, double intervalS) {
    timeS += intervalS;
    soc += currentA * intervalS / 3600 / capacityAh(cycle);
    double voltageV = 3.45 + 0.73 * soc - 0.45 * Math.exp(-15 * soc) + 0.01 * currentA;
    rows.add(
        Math.round(timeS * 1e3) / 1e3
            + ","
            + Math.round(voltageV * 1e5) / 1e5
            + ","
            + currentA
            + ","
            + cycle
            + ","
            + step);
  }

  Path write(Path file, int fromRow, int toRow) throws IOException {
    return Files.write(
        file, Stream.concat(Stream.of(HEADER), rows.subList(fromRow, toRow).stream()).toList());
  }

  Path write(Path file) throws IOException {
    return write(file, 0, rows.size());
  }
}
