package org.cellrig.app.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.app.internal.report.Reports.csv;
import static org.cellrig.app.internal.report.Reports.number;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.app.Cli;
import org.cellrig.app.MadeUpStudy;
import org.cellrig.store.Entry;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

/** What the report says of a study whose every number is known. */
class ReportFindingsTest {
  private static final String LAB =
      """
      instruments:
        rack: {driver: maccor, address: 'tcp://127.0.0.1:57570'}
      """;

  @TempDir static Path folder;
  private static Path db;
  private static String html;

  /** Two cycled cells of one type, one of which ends early, and a stored one of another. */
  @BeforeAll
  static void report() throws IOException {
    Instant at = Instant.parse("2026-03-03T08:00:00Z");
    db =
        new MadeUpStudy("matrix", false)
            .add(
                new Entry.RunStarted(
                    at, at, "matrix", "bench", false, "1.0", Map.of("lab.yaml", LAB)))
            .add(cell("A1", "cycled", "NMC"))
            .add(cell("A2", "cycled", "NMC"))
            .add(cell("B\u0007<1>", "stored", "LFP"))
            .checkup("A1", 0, 2)
            .checkup("A1", 1, 1.8)
            .checkup("A1", 2, 1.6)
            .checkup("A2", 0, 2)
            .checkup("A2", 1, 1.7)
            .checkup("B\u0007<1>", 0, 1)
            .rest("B\u0007<1>", 5e4, 4e4)
            .checkup("B\u0007<1>", 1, 0.98)
            .add(new Entry.Note(at, "A2", "Lead was loose", "kim"))
            .add(new Entry.Change(at, "A1", "Moved to ch7", "kim"))
            .writeTo(folder.resolve("lab.db"));
    html = Reports.write(db, "--estimator", "joint-ekf", "--figures", folder.resolve("figures"));
  }

  private static Entry cell(String name, String group, String type) {
    return new Entry.CellDescribed(name, group, type, 2, 4.2, 3, Map.of("mass", "45 g"));
  }

  @Test
  void opensWithHowFastEachGroupAged() {
    assertThat(html.substring(0, html.indexOf("<nav>")))
        .contains(
            "Group cycled (2 cells) lost 17.5 % of capacity on average (15.0 to 20.0 %) in 100 to 200 cycles",
            "or 0.125 % per cycle", "Group stored (1 cell) lost 2.0 % of capacity in 1.2 days");
  }

  @Test
  void aGroupsMeanEndsWhereItsFirstCellDoes() throws IOException {
    List<CSVRecord> rows = csv(html, "capacity-fade-over-cycles");

    assertThat(rows).filteredOn(it -> it.get("Series").equals("measured")).hasSize(5);
    List<CSVRecord> means = rows.stream().filter(it -> it.get("Series").equals("mean")).toList();
    assertThat(means).extracting(it -> it.get("Aging cycles")).containsExactly("0", "100");
    assertThat(number(means.get(1), "SOH (%)")).isCloseTo(87.5, within(0.01));

    assertThat(number(means.get(1), "Lowest SOH (%)")).isCloseTo(85, within(0.01));
    assertThat(number(means.get(1), "Highest SOH (%)")).isCloseTo(90, within(0.01));
  }

  @Test
  void storedCellsAreDrawnOverDaysAndNotOverCycles() throws IOException {
    assertThat(csv(html, "capacity-fade-over-cycles"))
        .extracting(it -> it.get("Group"))
        .containsOnly("cycled");
    assertThat(csv(html, "capacity-fade-over-days"))
        .extracting(it -> it.get("Group"))
        .contains("stored");
    assertThat(html).contains("Aged at rest");
  }

  @Test
  void eachCellTypeHasAModelOfItsOwn() throws IOException {
    assertThat(csv(html, "rms-residuals-of-the-fit-nmc"))
        .extracting(it -> it.get("Cell"))
        .containsExactly("A1", "A2");
    assertThat(csv(html, "rms-residuals-of-the-fit-lfp")).hasSize(1);
  }

  @Test
  void theEstimatorsAreSetAgainstCountingAndGuessingEvenIfNotAsked() throws IOException {
    assertThat(csv(html, "cold-start-windows-nmc"))
        .extracting(it -> it.get("Estimator"))
        .containsExactly("joint-ekf", "coulomb", "the mean SOH");
  }

  @Test
  void showsNotesChangesAndMethodsButNoAddress() throws IOException {
    assertThat(csv(html, "lab-notes").get(0).toList()).contains("A2", "Lead was loose");
    assertThat(csv(html, "changes").get(0).toList()).contains("A1", "Moved to ch7");
    assertThat(html)
        .contains(
            "mass: 45 g", "rack (maccor)", "Group stored was aged with “storage” (Rest) at 40 °C")
        .doesNotContain("57570");
  }

  @Test
  void namesACheckupThatIsKeptOutAndDoesNotDrawIt(@TempDir Path other) throws IOException {
    Path study =
        new MadeUpStudy("x", true)
            .cell("A", "finished", 0)
            .checkup("A", 0, 2)
            .checkup("A", 1, 1.5)
            .checkup("A", 2, 1.9)
            .writeTo(other.resolve("lab.db"));
    Cli edit =
        Cli.run(
            "edit",
            "exclude",
            "--cell",
            "A",
            "--checkup",
            1,
            "--reason",
            "door open",
            "--db",
            study,
            "--yes");
    assertThat(edit.exitCode()).as(edit.err()).isZero();

    String report = Reports.write(study, "--estimator", "coulomb");

    assertThat(csv(report, "checkups-kept-out").get(0).toList())
        .containsExactly("A", "1", "door open");
    assertThat(csv(report, "capacity-fade"))
        .extracting(it -> it.get("Aging cycles"))
        .containsExactly("0", "200");
  }

  @Test
  void everyFigureIsAWellFormedFileWithTheReportsOwnData() throws Exception {
    List<Path> drawings;
    try (Stream<Path> files = Files.list(folder.resolve("figures"))) {
      drawings = files.filter(it -> it.toString().endsWith(".svg")).toList();
    }
    assertThat(drawings).hasSize(html.split("<svg ", -1).length - 1);
    for (Path drawing : drawings) {
      Element svg =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(drawing.toFile())
              .getDocumentElement();
      assertThat(svg.getAttribute("width")).isEqualTo("89mm");
      assertThat(Path.of(drawing.toString().replace(".svg", ".csv"))).isNotEmptyFile();
    }
    List<CSVRecord> slopes =
        Reports.parse(Files.readString(folder.resolve("figures/dv-dq-of-a1.csv")).substring(1));
    assertThat(slopes)
        .extracting(CSVRecord::toList)
        .isEqualTo(csv(html, "dv-dq-of-a1").stream().map(CSVRecord::toList).toList());
    assertThat(slopes)
        .filteredOn(it -> it.get("Checkup").equals("0"))
        .isNotEmpty()
        .allMatch(it -> Math.abs(Math.abs(number(it, "dV/dQ (V/Ah)")) - 1.1 / 2) < 0.01);
  }

  @Test
  void refusesAFileForTheFolderOfFigures() {
    Cli slip =
        Cli.run("report", "--db", db, "--out", folder.resolve("other.html"), "--figures", db);

    assertThat(slip.exitCode()).isEqualTo(2);
    assertThat(slip.err()).contains("lab.db is a file");
  }

  @Test
  @Tag("long")
  void drawsTheModesThatTheCommandGives(@TempDir Path other) throws IOException {
    Path data = Cli.shared("data/pybamm-m50");
    Path study = other.resolve("lab.db");
    for (int checkup : new int[] {0, 4}) {
      Cli.run(
          "import",
          data.resolve("cell1/cell1_c" + checkup + "_incremental_ocv.csv.gz"),
          "--cell",
          "cell1",
          "--checkup",
          checkup,
          "--db",
          study);
    }
    JsonNode modes =
        Cli.run(
                "modes",
                "--db",
                study,
                "--negative",
                data.resolve("negative.csv"),
                "--positive",
                data.resolve("positive.csv"),
                "--json")
            .json();

    String report = Reports.write(study, "--estimator", "coulomb");

    assertThat(number(csv(report, "lli-over").get(1), "LLI (%)"))
        .isCloseTo(100 * modes.at("/1/lli").asDouble(), within(0.001));
    assertThat(number(csv(report, "lam-positive-over").get(1), "LAM positive (%)"))
        .isCloseTo(100 * modes.at("/1/lam_positive").asDouble(), within(0.001));
  }
}
