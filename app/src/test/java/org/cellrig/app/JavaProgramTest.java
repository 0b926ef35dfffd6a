package org.cellrig.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.EstimationException;
import org.cellrig.service.Cellrig;
import org.cellrig.service.InputException;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/java.md, with the code on that page, and holds it against the commands. */
class JavaProgramTest {
  @TempDir Path folder;

  @Test
  void theExampleGivesWhatTheCommandsGive() throws Exception {
    String page = Files.readString(Path.of("..", "docs", "java.md"));
    Path source =
        Files.writeString(
            folder.resolve("Analyse.java"), page.split("```java", 2)[1].split("```", 2)[0]);
    Path log = folder.resolve("log");
    ProcessBuilder java = Cli.process(log, manifest());
    java.command().replaceAll(word -> word.equals(Main.class.getName()) ? source.toString() : word);

    assertThat(java.start().waitFor()).as(() -> text(log)).isZero();

    Path db = folder.resolve("lab.db");
    Cli.run("fit", "--db", db, "--out", folder.resolve("fitted.json"));
    assertThat(folder.resolve("model.json")).hasSameTextualContentAs(folder.resolve("fitted.json"));
    assertThat(text(log))
        .containsPattern("bayes: SOC RMSE (0\\.0|\\d.*E-)")
        .contains("coulomb: SOC RMSE");
    assertThat(text(folder.resolve("report.html"))).contains("2 cells lost 10.0 % of capacity");
  }

  @Test
  void keepsCellTypesApartAndRefusesToOverwriteTheStudy() throws IOException {
    Path db = folder.resolve("lab.db");
    Cellrig study = Cellrig.at(db);
    for (String type : List.of("A", "B")) {
      Manifest.Item file = new Manifest.Item(cycle(type, 0), type + "1", 0, 25);
      study.ofCellType(type).importFiles(List.of(file), ReadOptions.DETECT);
    }

    assertThat(study.ofCellType("B").fit().summary().cells())
        .extracting(it -> it.cell())
        .containsExactly("B1");
    assertThatThrownBy(study::fit)
        .isInstanceOf(EstimationException.class)
        .hasMessageContaining("2 types");
    assertThatThrownBy(() -> study.report(db, null)).isInstanceOf(InputException.class);
  }

  private Path manifest() throws IOException {
    List<String> rows = new ArrayList<>(List.of("file,cell,checkup"));
    for (String cell : List.of("A", "B")) {
      for (int checkup = 0; checkup < 2; checkup++) {
        rows.add(cycle(cell, checkup).getFileName() + "," + cell + "," + checkup);
      }
    }
    return Files.write(folder.resolve("manifest.csv"), rows);
  }

  /** A discharge and a charge of a 2 Ah cell that loses a tenth of that by each checkup. */
  private Path cycle(String cell, int checkup) throws IOException {
    double amperes = cell.equals("A") ? 1 : 1.02;
    double stepS = 3600 * 2 * (1 - 0.1 * checkup) / amperes / 200;
    List<String> rows = new ArrayList<>(List.of("time_s,voltage_v,current_a"));
    for (int k = 0; k <= 400; k++) {
      double currentA = k <= 200 ? -amperes : amperes;
      double soc = Math.abs(k - 200) / 200.0;
      rows.add(
          k * stepS + "," + (3.2 + 0.6 * soc + 0.3 * soc * soc + 0.03 * currentA) + "," + currentA);
    }
    return Files.write(folder.resolve(cell + checkup + ".csv"), rows);
  }

  private static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
