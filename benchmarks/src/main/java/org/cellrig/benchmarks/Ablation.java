package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The improved-EKF paper's ablation, on its authors' OCV surface and both of their profiles. */
final class Ablation {
  private Ablation() {}

  static List<Row> run(Workspace workspace) throws IOException, InterruptedException {
    Path data = Path.of(System.getProperty("ablation.data")).toAbsolutePath().normalize();
    Path ocv = data.resolve("ocv-coefficients.csv");
    if (!Files.exists(ocv)) {
      throw new IOException(ocv + " is missing: name its folder with -Dablation.data");
    }
    Path folder = workspace.folder("ablation");
    double ccS = seconds(folder, ocv, "cc");
    double uddsS = seconds(folder, ocv, data.resolve("udds-current.csv").toString());
    return List.of(
        new Row(
            "`study ablation`, 1,000 trials, both profiles",
            Row.text("%.0f s (CC %.0f, UDDS %.0f)", ccS + uddsS, ccS, uddsS),
            "the paper, on other hardware: about 50 minutes",
            "60 s",
            ccS + uddsS <= 60));
  }

  private static double seconds(Path folder, Path ocv, String profile)
      throws IOException, InterruptedException {
    String[] args = {
      "study", "ablation", "--ocv", ocv.toString(), "--profile", profile, "--trials", "1000"
    };
    return Child.cellrig(folder, args).seconds();
  }
}
