package org.cellrig.benchmarks;

import java.io.IOException;
import java.util.List;

/** The main job, from the start of the process to its report. */
final class Demo {
  private Demo() {}

  static List<Row> run(Workspace workspace) throws IOException, InterruptedException {
    double seconds = Child.cellrig(workspace.folder("demo"), "demo", "--dir", "study").seconds();
    return List.of(new Row("`demo`", Row.text("%.0f s", seconds), "", "60 s", seconds <= 60));
  }
}
