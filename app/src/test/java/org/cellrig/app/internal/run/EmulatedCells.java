package org.cellrig.app.internal.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What emulated cells have really done, from the growing file of {@code emulate --log}. */
record EmulatedCells(Path log) {
  private static final double PERIOD_S = 0.05;

  record Row(double unixS, double voltageV, double currentA, double deliveredAh) {}

  /** The rows of an instrument's one cell. */
  List<Row> of(String instrument) throws IOException {
    String text = Files.readString(log);
    return text.substring(0, text.lastIndexOf('\n'))
        .lines()
        .filter(line -> line.contains("," + instrument + ","))
        .map(line -> line.split(","))
        .map(
            fields ->
                new Row(
                    Double.parseDouble(fields[0]),
                    Double.parseDouble(fields[3]),
                    Double.parseDouble(fields[4]),
                    Double.parseDouble(fields[5])))
        .toList();
  }

  Row latest(String instrument) throws IOException {
    List<Row> rows = of(instrument);
    return rows.get(rows.size() - 1);
  }

  double lowestAh(String instrument) throws IOException {
    return of(instrument).stream().mapToDouble(Row::deliveredAh).min().orElseThrow();
  }

  /** The net charge that flowed between two moments. */
  double deliveredAh(String instrument, double fromS, double toS) throws IOException {
    List<Row> rows = of(instrument);
    return deliveredAh(rows, toS) - deliveredAh(rows, fromS);
  }

  /** How much later than due the latest row came, once the emulator had warmed up. */
  double longestStallS(String instrument) throws IOException {
    List<Row> rows = of(instrument);
    double longestS = 0;
    for (int i = 10; i < rows.size(); i++) {
      longestS = Math.max(longestS, rows.get(i).unixS() - rows.get(i - 1).unixS() - PERIOD_S);
    }
    return longestS;
  }

  private static double deliveredAh(List<Row> rows, double unixS) {
    int next = 1;
    while (next < rows.size() - 1 && rows.get(next).unixS() < unixS) {
      next++;
    }
    Row before = rows.get(next - 1);
    Row after = rows.get(next);
    // Where the current changed between the rows, its two lines cross at the change.
    double forwardAh = before.deliveredAh() + before.currentA() * (unixS - before.unixS()) / 3600;
    double backwardAh = after.deliveredAh() + after.currentA() * (unixS - after.unixS()) / 3600;
    return after.currentA() > before.currentA()
        ? Math.max(forwardAh, backwardAh)
        : Math.min(forwardAh, backwardAh);
  }
}
