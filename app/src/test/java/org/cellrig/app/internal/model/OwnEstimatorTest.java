package org.cellrig.app.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;
import org.cellrig.app.Cli;
import org.cellrig.estimation.EstimatorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/own-estimator.md, with the code on that page. */
class OwnEstimatorTest {
  @TempDir private Path folder;

  @Test
  void theExampleIsFoundInAJarAndScored() throws Exception {
    String classPath = System.getProperty("java.class.path");
    Path jar = pack(classPath);
    Path db = folder.resolve("lab.db");
    for (String cell : List.of("A", "B")) {
      Cli imported = Cli.run("import", cycle(cell), "--cell", cell, "--db", db);
      assertThat(imported.exitCode()).as(imported.err()).isZero();
    }
    Path log = folder.resolve("log");
    Path out = folder.resolve("out.json");
    ProcessBuilder validate =
        Cli.process(log, "validate", "--db", db, "--estimator", "nudge", "--json")
            .redirectErrorStream(false)
            .redirectError(log.toFile())
            .redirectOutput(out.toFile());
    validate.command().replaceAll(w -> w.equals(classPath) ? w + File.pathSeparator + jar : w);

    Process process = validate.start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroy();
    }

    assertThat(process.exitValue()).as(Files.readString(log)).isZero();
    JsonNode summary = new ObjectMapper().readTree(out.toFile()).get("summary").get(0);
    assertThat(summary.get("estimator").asText()).isEqualTo("nudge");
    assertThat(summary.get("cases").asInt()).isPositive();
    assertThat(summary.get("declined").asInt()).isZero();
    assertThat(summary.get("soc_rmse").doubleValue()).isStrictlyBetween(0.0, 0.03);
  }

  private Path pack(String classPath) throws IOException {
    String page = Files.readString(Path.of("..", "docs", "own-estimator.md"));
    String code = page.split("```java", 2)[1].split("```", 2)[0].strip();
    assertThat(code.lines().count()).isLessThanOrEqualTo(30);
    Path source = Files.writeString(folder.resolve("Nudge.java"), code);
    Path classes = folder.resolve("classes");
    Path services = Files.createDirectories(classes.resolve("META-INF").resolve("services"));
    Files.writeString(services.resolve(EstimatorFactory.class.getName()), "Nudge\n");
    Path jar = folder.resolve("nudge.jar");
    tool("javac", "-proc:none", "-cp", classPath, "-d", classes.toString(), source.toString());
    tool("jar", "--create", "--file", jar.toString(), "-C", classes.toString(), ".");
    return jar;
  }

  private static void tool(String name, String... args) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, args))
        .isZero();
  }

  /** Two full cycles at 1 A of a cell of 2 Ah. */
  private Path cycle(String cell) throws IOException {
    StringBuilder text = new StringBuilder("Test Time / s,Voltage / V,Current / A\n");
    double seriesOhm = cell.equals("A") ? 0.05 : 0.052;
    double soc = 0;
    int timeS = 0;
    for (double currentA : new double[] {0, 1, 0, -1, 0, 1, 0, -1, 0}) {
      for (int k = 0; k < (currentA == 0 ? 60 : 720); k++) {
        timeS += 10;
        soc += currentA / 720;
        double ocvV = 3.4 + 0.8 * soc - 0.5 * Math.exp(-25 * soc);
        text.append(timeS + "," + (ocvV + seriesOhm * currentA) + "," + currentA + "\n");
      }
    }
    return Files.writeString(folder.resolve(cell + ".csv"), text);
  }
}
