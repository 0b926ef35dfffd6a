package org.cellrig.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellrig.estimation.EstimationException;
import org.cellrig.service.Cellrig;
import org.cellrig.service.InputException;
import org.cellrig.store.StudyReader;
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

  @Test
  void runsACampaignAndTellsOfATrip() throws IOException {
    List<String> warnings = new CopyOnWriteArrayList<>();
    Cellrig study = Cellrig.at(folder.resolve("lab.db")).onWarning(warnings::add);

    assertThat(study.simulate(campaign(60)).finished()).isTrue();
    try (StudyReader reader = study.read()) {
      assertThat(reader.checkups())
          .singleElement()
          .satisfies(it -> assertThat(it.capacityAh()).isBetween(4.5, 5.5));
    }

    Cellrig.Ran hot =
        Cellrig.at(folder.resolve("hot.db")).onWarning(warnings::add).simulate(campaign(25.3));
    assertThat(hot.finished()).isFalse();
    assertThat(hot.cells().get(0).state()).isEqualTo("tripped");
    assertThat(warnings).anyMatch(it -> it.startsWith("A: ") && it.contains("temperature"));
  }

  @Test
  void interruptingTheThreadLeavesTheCampaignResumable() throws IOException {
    Thread runner = Thread.currentThread();
    Cellrig study = Cellrig.at(folder.resolve("lab.db"));
    Path campaign = campaign(60);

    Cellrig.Ran cut = study.onProgress(share -> runner.interrupt()).run(campaign);
    Thread.interrupted();

    assertThat(cut.cells().get(0).state()).isEqualTo("interrupted");
    assertThat(cut.leftOn()).isEmpty();
    assertThat(study.simulate(campaign).finished()).isTrue();
  }

  private Path campaign(double tripC) throws IOException {
    Files.writeString(
        folder.resolve("lab.yaml"),
        """
        instruments: {cycler: {driver: simulated}}
        channels: {a: {instrument: cycler, channel: 1}}
        """);
    return Files.writeString(
        folder.resolve("campaign.yaml"),
        """
        cell_type:
          capacity: 5 Ah
          cutoffs: {full: 4.2 V, empty: 2.75 V, taper: C/20}
          trip_limits: {min_voltage: 2.5 V, max_voltage: 4.25 V, max_charge_current: 2C,
            max_discharge_current: 3C, min_temperature: 0 degC, max_temperature: %s degC}
        cells: {A: a}
        checkup: {tests: [capacity]}
        """
            .formatted(tripC));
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
