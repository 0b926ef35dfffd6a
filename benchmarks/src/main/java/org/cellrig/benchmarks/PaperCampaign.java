package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The relax paper's whole campaign on the virtual clock, then its fit and its validation. */
final class PaperCampaign {
  private static final int HEAP_MB = 512;

  /** Work in hand comes and goes. A leak would lift the floor under it by more than this. */
  private static final int FLAT_MB = 16;

  private PaperCampaign() {}

  static List<Row> run(Workspace workspace) throws IOException, InterruptedException, SQLException {
    Path folder = workspace.folder("campaign");
    Child.cellrig(folder, "init", ".", "--example", "paper").seconds();
    Child run =
        Child.java(folder, HEAP_MB, HeapWatch.class, "run", "campaign.yaml", "--speed", "max");
    double runS = run.seconds();
    double fitS = Child.cellrig(folder, "fit", "--db", "lab.db", "--out", "model.json").seconds();
    double validateS = Child.cellrig(folder, "validate", "--db", "lab.db").seconds();
    double totalS = runS + fitS + validateS;
    try (Sql sql = new Sql(folder)) {
      String ends = " FROM (SELECT count(*) AS n, min(soh) AS soh FROM checkups GROUP BY cell)";
      double checkups = sql.number("SELECT min(n)" + ends);
      double soh = sql.number("SELECT max(soh)" + ends);
      double troubles = sql.number("SELECT count(*) FROM events WHERE lower(level) != 'info'");
      double days = sql.number("SELECT max(bench_time_s) / 86400 FROM checkups");
      return List.of(
          new Row(
              "The paper's campaign, with `fit` and `validate`",
              Row.text("%.0f s (run %.0f, fit %.0f, validate %.0f)", totalS, runS, fitS, validateS),
              Row.text("in a lab: %.0f days", days),
              "600 s",
              totalS <= 600),
          new Row(
              "Its outcome",
              Row.text(
                  "%.0f checkups or more, SOH %.1f %% or less, %.0f million samples, %.0f warnings or alarms",
                  checkups, 100 * soh, Sql.samplesIn(folder) / 1e6, troubles),
              "",
              "9 checkups, 75 %, no warning",
              checkups >= 9 && soh < 0.75 && troubles == 0),
          heap(HeapWatch.megabytes(run.output())));
    }
  }

  private static Row heap(int[] megabytes) {
    int count = megabytes.length;
    List<Integer> floors =
        IntStream.range(0, 4)
            .mapToObj(k -> Arrays.stream(megabytes, k * count / 4, (k + 1) * count / 4))
            .map(quarter -> quarter.min().orElseThrow())
            .toList();
    return new Row(
        "Its live heap, of 512 MB",
        Row.text(
            "lowest in each quarter: %d, %d, %d and %d MB; highest %d MB",
            floors.get(0),
            floors.get(1),
            floors.get(2),
            floors.get(3),
            Arrays.stream(megabytes).max().orElseThrow()),
        "",
        "flat: rises by " + FLAT_MB + " MB at most",
        floors.get(3) - floors.get(0) <= FLAT_MB);
  }
}
