package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs the chosen benchmarks one after another, and prints one Markdown table. */
final class Benchmarks {
  private interface Benchmark {
    List<Row> run(Workspace workspace) throws Exception;
  }

  private Benchmarks() {}

  /** Takes a folder to work in, and names with commas between them, or {@code all}. */
  public static void main(String[] args) throws IOException {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("kernels", Kernels::run);
    all.put("ablation", Ablation::run);
    all.put("accuracy", Accuracy::run);
    all.put("import", Import::run);
    all.put("dashboard", Dashboard::run);
    all.put("real-time", RealTime::run);
    all.put("demo", Demo::run);
    all.put("scaling", Scaling::run);
    all.put("campaign", PaperCampaign::run);
    List<String> names =
        args[1].equals("all") ? List.copyOf(all.keySet()) : List.of(args[1].split(",", -1));
    if (!all.keySet().containsAll(names)) {
      System.err.println("-Dbenchmarks takes all, or some of " + String.join(",", all.keySet()));
      System.exit(2);
    }

    Workspace workspace = new Workspace(Path.of(args[0]));
    List<Row> rows = new ArrayList<>();
    for (String name : names) {
      System.err.println("Running " + name);
      for (Row row : attempt(name, Objects.requireNonNull(all.get(name)), workspace)) {
        System.err.println("  " + row.what() + ": " + row.ours());
        rows.add(row);
      }
    }
    workspace.deleteData();
    print(rows);
    System.exit(rows.stream().anyMatch(row -> row.verdict().equals(Row.NOT_RUN)) ? 1 : 0);
  }

  /** A missing tool costs only the rows that need it. */
  private static List<Row> attempt(String name, Benchmark benchmark, Workspace workspace) {
    try {
      return benchmark.run(workspace);
    } catch (Exception e) {
      String why = e.toString().lines().findFirst().orElse("");
      return List.of(new Row(name, why, "", "", Row.NOT_RUN));
    }
  }

  private static void print(List<Row> rows) {
    System.out.println();
    System.out.println(
        Row.text(
            "%d cores, %s, Java %s",
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.name"),
            System.getProperty("java.version")));
    System.out.println();
    System.out.println(new Row("What", "cellrig", "Peer", "Target", "Result").markdown());
    System.out.println("|---|---|---|---|---|");
    rows.forEach(row -> System.out.println(row.markdown()));
  }
}
