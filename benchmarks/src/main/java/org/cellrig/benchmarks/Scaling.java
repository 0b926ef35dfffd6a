package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The commands that read a whole study, at 6 cells and at 60. */
final class Scaling {
  private static final List<List<String>> COMMANDS =
      List.of(
          List.of("fit", "--db", "lab.db", "--out", "model.json"),
          List.of("validate", "--db", "lab.db"),
          List.of("report", "--db", "lab.db", "--out", "report.html"));

  private static final String LAST_MODELS =
      "SELECT group_concat(version || json) FROM model_files"
          + " WHERE version = (SELECT max(version) FROM models)";

  private record Refit(double seconds, boolean same) {}

  private Scaling() {}

  static List<Row> run(Workspace workspace) throws IOException, InterruptedException, SQLException {
    Path small = workspace.folder("cells-6");
    Path large = workspace.folder("cells-60");
    Campaigns.age(small, 6, "25 degC");
    Campaigns.age(large, 60, "25 degC");
    double growth = (double) Sql.samplesIn(large) / Sql.samplesIn(small);
    List<Row> rows = new ArrayList<>();
    for (List<String> command : COMMANDS) {
      String[] args = command.toArray(String[]::new);
      double smallS = Child.cellrig(small, args).seconds();
      double largeS = Child.cellrig(large, args).seconds();
      rows.add(row("`" + args[0] + "`", smallS, largeS, growth));
    }
    Refit ofSmall = refitOnNewSamplesAlone(small);
    Refit ofLarge = refitOnNewSamplesAlone(large);
    rows.add(row("A refit", ofSmall.seconds(), ofLarge.seconds(), growth));
    boolean same = ofSmall.same() && ofLarge.same();
    rows.add(
        new Row(
            "A refit, with all but the new checkup's samples deleted",
            same ? "the same models, at 6 cells and at 60" : "other models",
            "the refit with all samples there",
            "the same models",
            same));
    return rows;
  }

  private static Row row(String what, double smallS, double largeS, double growth) {
    return new Row(
        what + ", 60 cells",
        Row.text("%.1f s: %.1f times as long", largeS, largeS / smallS),
        Row.text("6 cells: %.1f s", smallS),
        Row.text("as the data: %.1f times", growth),
        largeS <= growth * smallS);
  }

  /** Takes back the last refit and its checkups' analysis, which the next run then does again. */
  private static Refit refitOnNewSamplesAlone(Path folder)
      throws IOException, InterruptedException, SQLException {
    String before;
    try (Sql sql = new Sql(folder)) {
      before = sql.text(LAST_MODELS);
      String last = sql.text("SELECT max(checkup) FROM checkups");
      sql.change(
          "DELETE FROM sample WHERE recording IN"
              + (" (SELECT id FROM recording WHERE checkup IS NOT " + last + ")"));
      sql.change("DELETE FROM finding WHERE checkup = " + last);
      sql.change("DELETE FROM model_file WHERE version = (SELECT max(version) FROM models)");
      sql.change("DELETE FROM refit WHERE round = " + last);
    }
    double seconds = Campaigns.runAtFullSpeed(folder);
    try (Sql sql = new Sql(folder)) {
      return new Refit(seconds, sql.text(LAST_MODELS).equals(before));
    }
  }
}
