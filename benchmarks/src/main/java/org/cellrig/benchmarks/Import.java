package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.cellrig.app.Main;

/** {@code import} of a long CSV, beside pandas, and of one twice as long. */
final class Import {
  static final String CELL = "A";

  private static final int LONG_ROWS = 10_000_000;

  private static final int ROWS = LONG_ROWS / 2;
  private static final int HEAP_MB = 256;
  private static final int TURNS = 3;
  private static final String PANDAS =
      """
      import sqlite3, pandas
      with sqlite3.connect("pandas.db") as database:
          pandas.read_csv("cycling.csv").to_sql("samples", database, index=False)
      """;

  private Import() {}

  static List<Row> run(Workspace workspace) throws IOException, InterruptedException, SQLException {
    Path folder = workspace.folder("import");
    CyclingFile.write(folder, ROWS);
    Files.writeString(folder.resolve("peer.py"), PANDAS);
    List<String> python = List.of(System.getProperty("python"), "peer.py");
    double[] ours = new double[TURNS];
    double[] pandas = new double[TURNS];
    for (int turn = 0; turn < TURNS; turn++) {
      ours[turn] = seconds(folder, ROWS);
      Files.deleteIfExists(folder.resolve("pandas.db"));
      pandas[turn] = new Child(folder, "pandas", python).seconds();
    }
    double oursS = median(ours);
    double pandasS = median(pandas);
    double bytes = Files.size(folder.resolve("lab.db")) / (double) ROWS;
    double pandasBytes = Files.size(folder.resolve("pandas.db")) / (double) ROWS;
    double longS = importLong(longStudy(workspace));
    return List.of(
        new Row(
            "`import` of 5 million rows",
            Row.text(
                "%.1f s, %.1f bytes a sample: %.2f times as fast", oursS, bytes, pandasS / oursS),
            Row.text("pandas: %.1f s, %.1f bytes", pandasS, pandasBytes),
            "2 times, 35 bytes",
            pandasS >= 2 * oursS && bytes <= 35),
        new Row(
            "`import` of 10 million rows, 256 MB heap",
            Row.text("%.1f s: %.2f times as long", longS, longS / oursS),
            Row.text("5 million rows: %.1f s", oursS),
            "linear: within 2.2 times",
            longS <= 2.2 * oursS));
  }

  /** The folder of the study with {@link #LONG_ROWS} samples, once it has been imported. */
  static Path longStudy(Workspace workspace) throws IOException {
    return workspace.folder("import-long");
  }

  /** Writes the long file, and times its import. */
  static double importLong(Path folder) throws IOException, InterruptedException, SQLException {
    CyclingFile.write(folder, LONG_ROWS);
    return seconds(folder, LONG_ROWS);
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  /** Times the file's import into a new study as a checkup, which includes its analysis. */
  private static double seconds(Path folder, int rows)
      throws IOException, InterruptedException, SQLException {
    Files.deleteIfExists(folder.resolve("lab.db"));
    String[] args = {"import", CyclingFile.NAME, "--cell", CELL, "--db", "lab.db"};
    double seconds = Child.java(folder, HEAP_MB, Main.class, args).seconds();
    if (Sql.samplesIn(folder) != rows) {
      throw new IOException("the study in " + folder + " lacks some of the file's rows");
    }
    return seconds;
  }
}
