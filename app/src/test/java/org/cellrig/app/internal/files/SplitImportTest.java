package org.cellrig.app.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellrig.app.Cli;
import org.cellrig.app.Sql;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitImportTest {
  private static final String CHECKUPS =
      "SELECT checkup, cycle, round(capacity_ah, 5), round(days, 3), round(throughput_ah / 10) FROM checkups";
  private static final String SAMPLES =
      "SELECT time_s, voltage_v, current_a, checkup FROM samples JOIN recordings USING (recording) ORDER BY recording, seq";

  @TempDir Path dir;

  private Path db() {
    return dir.resolve("lab.db");
  }

  private static Cli split(Path db, Object... more) {
    Cli result =
        Cli.run(
            Stream.concat(
                    Stream.of("import", "--cell", "A", "--split", "--db", db), Stream.of(more))
                .toArray());
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result;
  }

  private List<String> cycles() {
    return Sql.rows(db(), "SELECT cycle FROM checkups");
  }

  private void assertSameAsOneImport(LifeExport life) throws IOException {
    Path whole = dir.resolve("whole.db");
    split(whole, life.write(dir.resolve("whole.csv")));
    assertThat(Sql.rows(db(), CHECKUPS)).isEqualTo(Sql.rows(whole, CHECKUPS));
    assertThat(Sql.rows(db(), SAMPLES))
        .hasSize(life.rows.size())
        .isEqualTo(Sql.rows(whole, SAMPLES));
  }

  @Test
  void everyCheckupOfAThousandCyclesHasItsCycleAndCapacityAsInspectSays() throws IOException {
    Path file = LifeExport.withTests(1000, 50).write(dir.resolve("life.csv"));
    JsonNode found = split(db(), file, "--json").json().get("found");
    JsonNode foreseen = Cli.run("inspect", file, "--json").json().get(0).get("checkups");
    assertThat(found).hasSize(20);
    for (int k = 0; k < 20; k++) {
      for (JsonNode checkup : List.of(found.get(k), foreseen.get(k))) {
        assertThat(checkup.get("cycle").asInt()).isEqualTo(1 + 50 * k);
        assertThat(checkup.get("capacity_ah").asDouble())
            .isCloseTo(LifeExport.capacityAh(1 + 50 * k), within(1e-4));
        assertThat(checkup.get("days").asDouble())
            .isCloseTo(found.get(k).get("days").asDouble(), within(1e-6));
        assertThat(checkup.get("tests").asText()).contains("0.10C discharge");
      }
    }
    double movedAh =
        IntStream.rangeClosed(1, 950).mapToDouble(k -> 2 * LifeExport.capacityAh(k)).sum();
    assertThat(Sql.number(db(), "SELECT max(throughput_ah) FROM checkups"))
        .isCloseTo(movedAh, within(0.1));
  }

  @Test
  void likeCyclesAreTakenAtIntervalsButNotOneThatIsCutShort() throws IOException {
    LifeExport life = new LifeExport();
    for (int k = 1; k <= 60; k++) {
      life.cycle(k == 26 ? 0.5 : 0, 1);
    }
    Path file = life.write(dir.resolve("life.csv"));
    split(db(), file);
    assertThat(cycles()).containsExactly("1", "27", "52");
    split(db(), file, "--checkup-every", 20);
    assertThat(cycles()).containsExactly("1", "21", "41");
    split(db(), file, "--checkup-cycles", "2-3,50");
    assertThat(cycles()).containsExactly("2", "50");
  }

  @Test
  void fullCyclesAmongThoseInAWindowAreTheCheckups() throws IOException {
    LifeExport life = new LifeExport();
    for (int k = 1; k <= 100; k++) {
      life.cycle(k % 40 == 10 ? 0 : 0.3, k % 40 == 10 ? 1 : 0.7);
    }
    split(db(), life.write(dir.resolve("life.csv")));
    assertThat(cycles()).containsExactly("10", "50", "90");
  }

  @Test
  void aCellInStorageHasACheckupAfterEachStay() throws IOException {
    LifeExport life = new LifeExport();
    for (int k = 0; k < 4; k++) {
      life.test();
      life.rest(20, 28 * 86_400);
    }
    split(db(), life.write(dir.resolve("life.csv")));
    assertThat(Sql.rows(db(), "SELECT round(days) FROM checkups"))
        .containsExactly("0.0", "29.0", "57.0", "86.0");
  }

  @Test
  void stepsCanBeNamedAndWrongNumbersChangeNothing() throws IOException {
    Path file = LifeExport.withTests(30, 10).write(dir.resolve("life.csv"));
    Cli wrong = Cli.run("import", file, "--cell", "A", "--checkup-cycles", 99, "--db", db());
    assertThat(wrong.exitCode()).isEqualTo(2);
    assertThat(wrong.err()).contains("from 1 to 30");
    assertThat(db()).doesNotExist();
    split(db(), file, "--checkup-steps", "10,12", "--capacity", "2000mAh");
    assertThat(cycles()).containsExactly("1", "11", "21");
    assertThat(Sql.number(db(), "SELECT max(equivalent_cycles) FROM checkups"))
        .isCloseTo(20, within(0.1));
  }

  @Test
  void aLifeImportedWholeGetsAHintAndCanThenBeSplit() throws IOException {
    LifeExport life = LifeExport.withTests(60, 20);
    Path file = life.write(dir.resolve("life.csv"));
    assertThat(Cli.run("import", file, "--cell", "A", "--db", db()).err()).contains("--split");
    split(db(), file);
    assertSameAsOneImport(life);
  }

  @Test
  void aLongerExportAddsOnlyItsNewRows() throws IOException {
    LifeExport life = LifeExport.withTests(70, 20);
    Path file = dir.resolve("life.csv");
    split(db(), life.write(file, 0, 2000));
    assertThat(split(db(), life.write(file)).out()).contains(life.rows.size() - 2000 + " samples");
    assertThat(split(db(), file).out()).contains("Added 0 files");
    assertThat(split(db(), life.write(dir.resolve("old.csv"), 0, 1500)).out())
        .contains("Added 0 files");
    assertSameAsOneImport(life);
  }

  @Test
  void anExportThatGrowsByAnyAmountEndsAsOneImport() throws IOException {
    LifeExport life = LifeExport.withTests(70, 30);
    Random random = new Random(1);
    for (int rows = 50; rows < life.rows.size(); rows += 1 + random.nextInt(400)) {
      split(db(), life.write(dir.resolve("life.csv"), 0, rows));
    }
    split(db(), life.write(dir.resolve("life.csv")));
    assertSameAsOneImport(life);
    String steps =
        "SELECT step, cycle, start_s, end_s, charge_ah, first_seq, end_reason FROM steps ORDER BY recording, step";
    assertThat(Sql.rows(db(), steps)).isEqualTo(Sql.rows(dir.resolve("whole.db"), steps));
  }

  @Test
  void filesCutInTheMiddleOfACheckupMayComeInAnyOrderOrOneByOne() throws IOException {
    LifeExport life = LifeExport.withTests(70, 10);
    int inATest = 3 * (208 + 9 * 48) + 150;
    Path first = life.write(dir.resolve("b.csv"), 0, inATest);
    Path second = life.write(dir.resolve("a.csv"), inATest, 3000);
    Path third = life.write(dir.resolve("c.csv"), 3000, life.rows.size());
    split(db(), second, third, first);
    assertSameAsOneImport(life);
    Path single = dir.resolve("single.db");
    List.of(first, second, third).forEach(file -> split(single, file));
    assertThat(Sql.rows(single, SAMPLES)).isEqualTo(Sql.rows(db(), SAMPLES));
    assertThat(Sql.rows(single, CHECKUPS)).isEqualTo(Sql.rows(db(), CHECKUPS));
  }

  @Test
  void filesThatOverlapAreRefused() throws IOException {
    LifeExport life = LifeExport.withTests(20, 10);
    Cli result =
        Cli.run(
            "import",
            life.write(dir.resolve("a.csv"), 0, 700),
            life.write(dir.resolve("b.csv"), 500, 1000),
            "--cell",
            "A",
            "--split",
            "--db",
            db());
    assertThat(result.err()).contains("b.csv", "begins before a.csv ends");
  }
}
