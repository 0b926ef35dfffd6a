package org.cellrig.app.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.app.internal.report.Reports.csv;
import static org.cellrig.app.internal.report.Reports.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.app.Cli;
import org.cellrig.app.MadeUpStudy;
import org.cellrig.app.report.Attempt;
import org.cellrig.app.report.Report;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
  @TempDir Path folder;

  @Test
  void drawsTheFadeThatWasStoredAndKeepsNamesAsText() throws IOException {
    String formula = "=1+1,\"<b>Zelle ü #1";
    Path db =
        new MadeUpStudy("<script>x</script>", true)
            .cell(formula, "finished", 0)
            .checkup(formula, 0, 2)
            .checkup(formula, 1, 1.8)
            .add(new Entry.Gap(1, 10, 70, "power cut"))
            .add(new Entry.Event(Instant.EPOCH, formula, Entry.Level.ALARM, "@SUM(A1) <img src=x>"))
            .writeTo(folder.resolve("lab.db"));

    String html = report(db);

    List<CSVRecord> fade = csv(html, "capacity-fade");
    assertThat(fade).extracting(row -> row.get("Cell")).containsOnly("'" + formula);
    assertThat(number(fade.get(1), "Aging cycles")).isEqualTo(100);
    assertThat(number(fade.get(0), "Capacity (Ah)")).isCloseTo(2, within(0.002));
    assertThat(number(fade.get(1), "Capacity (Ah)")).isCloseTo(1.8, within(0.002));
    assertThat(csv(html, "dq-dv-of"))
        .filteredOn(row -> row.get("Checkup").equals("0"))
        .isNotEmpty()
        .allMatch(row -> Math.abs(Math.abs(number(row, "dQ/dV (Ah/V)")) - 2 / 1.1) < 0.1);
    assertThat(csv(html, "alarms").get(0).get("Message")).isEqualTo("'@SUM(A1) <img src=x>");
    assertThat(number(csv(html, "stretches").get(0), "Length (s)")).isEqualTo(60);
    assertThat(html).contains("Simulated:", "&lt;b&gt;Zelle ü").doesNotContain("<script", "<img");
  }

  @Test
  void comparesLiveEstimatesAndSaysWhatAYoungStudyLacks() throws IOException {
    Path db =
        new MadeUpStudy("young", false)
            .cell("A", "running", 0)
            .spikes("A", 100)
            .estimate("ekf", 10, 0.53, 0.01)
            .estimate("ekf", 20, 0.46, 0.03)
            .writeTo(folder.resolve("lab.db"));

    String html = report(db);

    CSVRecord live = csv(html, "live-soc").get(0);
    assertThat(number(live, "RMS (points)")).isCloseTo(Math.sqrt((9 + 16) / 2.0), within(0.005));
    assertThat(number(live, "Bias (points)")).isEqualTo(-0.5);
    assertThat(number(live, "In 2σ (%)")).isEqualTo(50);
    assertThat(html)
        .contains("no checkup has ended", "too little data to fit a model", "need a cell model")
        .doesNotContain("Simulated:");
  }

  @Test
  void reportsOnImportedCells() throws IOException {
    Path db = folder.resolve("lab.db");
    Cli.run("import", "--manifest", Cli.shared("data/rwth-ur18650e/manifest.csv"), "--db", db);

    String html = report(db);

    try (StudyReader study = StudyReader.open(db)) {
      assertThat(csv(html, "capacity-fade")).hasSameSizeAs(study.checkups());
      assertThat(csv(html, "imported-files")).hasSameSizeAs(study.recordings());
    }
    Cli scores = Cli.run("validate", "--db", db, "--estimator", "joint-ekf", "--json");
    assertThat(number(csv(html, "cold-start-windows").get(0), "SOC RMSE (points)"))
        .isCloseTo(100 * scores.json().at("/summary/0/soc_rmse").asDouble(), within(0.006));
    assertThat(csv(html, "ocv-by-soh"))
        .extracting(row -> row.get("Series"))
        .contains("measured", "fitted");
    assertThat(csv(html, "remarks")).hasSizeGreaterThan(200);
    assertThat(html.split("time repeats", -1)).as("like remarks share a row").hasSize(2);
    assertThat(csv(html, "r0-over-soc"))
        .as("R0 was measured from 30 to 80 % SOC only")
        .filteredOn(row -> number(row, "SOC (%)") < 20)
        .isNotEmpty()
        .allMatch(row -> row.get("Series").equals("guessed"));
    assertThat(html)
        .contains("these data were imported", "held-out cells at 80 % SOH or more")
        .doesNotContain("Simulated:");
  }

  @Test
  void growsWithTheCellsAndKeepsItsLegendsShort() throws IOException {
    String six = withoutModel(6);
    String sixty = withoutModel(60);

    assertThat(sixty.length()).isLessThan(10 * six.length());
    assertThat(csv(sixty, "capacity-fade")).hasSize(120);
    assertThat(sixty).contains("58 cells between", "108 more figures", "lowest in cell-59");
  }

  @Test
  void replacesAReportButNoOtherFile() throws IOException {
    Path db = new MadeUpStudy("x", true).writeTo(folder.resolve("lab.db"));
    report(db);
    report(db);
    byte[] before = Files.readAllBytes(db);

    Cli slip = Cli.run("report", "--db", db, "--out", db);

    assertThat(slip.exitCode()).isEqualTo(2);
    assertThat(slip.err()).contains("is not a report");
    assertThat(db).hasBinaryContent(before);
  }

  private String withoutModel(int cells) {
    MadeUpStudy made = new MadeUpStudy("many", true);
    for (int k = 0; k < cells; k++) {
      // Names of one length, since each row of a CSV repeats its name.
      String cell = (k < 10 ? "cell-0" : "cell-") + k;
      made.cell(cell, "finished", 0).checkup(cell, 0, 2).checkup(cell, 1, 1.9 - 0.003 * k);
    }
    try (StudyReader study = StudyReader.open(made.writeTo(folder.resolve(cells + ".db")))) {
      Report.Inputs inputs =
          new Report.Inputs(
              "db", "1", study.findings(), new Attempt<>(null, "no"), new Attempt<>(null, "no"));
      return Report.of(study, inputs).html();
    }
  }

  private String report(Path db) throws IOException {
    return Reports.write(db, "--estimator", "joint-ekf");
  }
}
