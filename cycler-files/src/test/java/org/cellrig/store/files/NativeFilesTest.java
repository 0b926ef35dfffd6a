package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.store.files.Texts.read;
import static org.cellrig.store.files.Texts.shared;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.assertj.core.api.SoftAssertions;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.Texts.Read;
import org.cellrig.store.files.internal.readings.NoRowsYet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real native files against their makers' exports, whole and cut short. */
class NativeFilesTest {
  private static Read sample(String path) {
    return read(shared("native-files/" + path), ReadOptions.DETECT);
  }

  private static byte[] bytes(String path) throws IOException {
    return Files.readAllBytes(shared("native-files/" + path));
  }

  @Test
  void everyFileGivesItsReferenceValues() throws IOException {
    SoftAssertions softly = new SoftAssertions();
    for (CSVRecord expected : Texts.expected("native-files")) {
      String name = expected.get("file");
      if (expected.get("rows").equals("0")) {
        assertThatThrownBy(() -> sample(name)).hasCauseInstanceOf(NoRowsYet.class);
      } else {
        softly
            .assertThatCode(() -> compare(sample(name), expected))
            .as(name)
            .doesNotThrowAnyException();
      }
    }
    softly.assertAll();
  }

  private static void compare(Read file, CSVRecord expected) {
    Summary got = file.summary();
    assertThat(List.of(got.rows(), got.steps(), got.cycles()))
        .isEqualTo(
            Stream.of("rows", "steps", "cycles")
                .map(key -> Integer.valueOf(expected.get(key)))
                .toList());
    assertThat(got.columns().containsKey("temperature"))
        .isEqualTo(expected.get("has_temperature").equals("yes"));
    // Neware's export, which its reference values come from, rounds to 0.05 mV, 5 uA and 1 ms.
    boolean rounded = expected.get("file").startsWith("neware");
    double volts = rounded ? 5.1e-5 : 1e-6;
    near(got.durationS(), expected, "duration_s", 1.1e-3);
    near(got.vMin(), expected, "v_min", volts);
    near(got.vMax(), expected, "v_max", volts);
    near(got.chargeAh(), expected, "charge_ah", (rounded ? 1e-3 : 1e-5) * got.chargeAh());
    near(got.dischargeAh(), expected, "discharge_ah", (rounded ? 1e-3 : 1e-5) * got.dischargeAh());
    Map.of("first", 0, "middle", got.rows() / 2, "last", got.rows() - 1)
        .forEach(
            (place, row) -> {
              Sample sample = file.samples().get(row);
              near(sample.timeS(), expected, place + "_time_s", 1.1e-3);
              near(sample.voltageV(), expected, place + "_voltage_v", volts);
              near(
                  sample.currentA(),
                  expected,
                  place + "_current_a",
                  rounded ? 5e-6 : 1e-6 * Math.abs(sample.currentA()));
            });
    String start =
        expected.get("start_utc").isEmpty()
            ? expected.get("start_time") + "Z"
            : expected.get("start_utc");
    if (start.equals("Z")) {
      assertThat(got.startedAt()).isNull();
    } else {
      assertThat(got.startedAt()).isCloseTo(Instant.parse(start), within(1, ChronoUnit.MILLIS));
    }
  }

  private static void near(double value, CSVRecord expected, String key, double tolerance) {
    assertThat(value).as(key).isCloseTo(Double.parseDouble(expected.get(key)), within(tolerance));
  }

  @Test
  void theCounterHasTheChargeOfPulsesThatTheRowsCannotFollow() {
    Read file = sample("neware/2-1-6_61_07005012.nda");
    assertThat(file.steps().get(0).chargeAh()).isCloseTo(-0.29986, within(3e-4));
    assertThat(file.warnings()).contains("the stored charge is the counter's");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "neware/SINTEF__G20M7_BTS91.nda",
        "neware/TestFile.nda",
        "neware/nda_v8.nda",
        "neware/nda_v26_cut.nda",
        "neware/test.ndax",
        "neware/nw4-120-1-6-53.ndax",
        "neware/46_1_5_60_bts16.ndax",
        "biologic/gcpl.issue_228.mpr",
        "biologic/bcd.issue_241.mpr",
        "arbin/arbin_example.res"
      })
  void theCounterRunsOnThroughItsRestartsAndAgreesWithTheCurrent(String path) {
    Read file = sample(path);
    Summary got = file.summary();
    assertThat(file.last().counterAh() - file.samples().get(0).counterAh())
        .isCloseTo(
            got.chargeAh() - got.dischargeAh(),
            within(0.01 * (got.chargeAh() + got.dischargeAh())));
    assertThat(file.warnings()).doesNotContain("counter");
  }

  @Test
  void theHolesOfALoopedTechniqueAreGaps() {
    Read file = sample("biologic/cp.issue_149.mpr");
    assertThat(file.samples().stream().filter(Sample::afterGap)).hasSize(3);
    assertThat(file.steps().stream().mapToDouble(CyclerFile.Step::chargeAh).sum())
        .isCloseTo(2.012e-7, within(1e-8));
  }

  @Test
  void aNativeFileHasTheSamplesOfItsExport() {
    Read own = sample("biologic/mb.issue_95.mpr");
    Read export = read(shared("cycler-files/biologic/mb.issue_95.de.mpt"), ReadOptions.DETECT);
    assertThat(own.samples())
        .usingRecursiveComparison()
        .withEqualsForType(
            (a, b) -> Math.abs(a - b) < 1e-6 || (a.isNaN() && b.isNaN()), Double.class)
        .isEqualTo(export.samples());
  }

  @Test
  void sensorsGoByTheirNumbersAndCanBePicked() {
    Path path = shared("native-files/neware/Unit27_Example_Data_File.ndax");
    Read first = read(path, ReadOptions.DETECT);
    Read swapped = read(path, Texts.flags(Map.of("temperature", "T2", "ambient", "t1"), Map.of()));
    assertThat(first.warnings()).contains("T2 went unread");
    assertThat(swapped.last().chamberC())
        .isEqualTo(first.last().temperatureC())
        .isNotEqualTo(swapped.last().temperatureC());
    assertThatThrownBy(() -> read(path, Texts.flags(Map.of("temperature", "T3"), Map.of())))
        .hasMessageContaining("It has T1, T2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "neware/nda_v22.nda",
        "neware/TestFile.nda",
        "biologic/gcpl.pr_182.1.mpr",
        "arbin/20210210_FC_01_cc_01.res"
      })
  void aFileThatIsCutShortGivesOnlyRightRowsAndAWarning(String path) throws IOException {
    byte[] whole = bytes(path);
    Set<List<Double>> right =
        sample(path).samples().stream().map(NativeFilesTest::reading).collect(Collectors.toSet());
    Random random = new Random(3);
    for (int trial = 0; trial < 3; trial++) {
      int length = whole.length * 6 / 10 + random.nextInt(whole.length / 4);
      Read cut = read(Arrays.copyOf(whole, length), "cut", ReadOptions.DETECT);
      assertThat(cut.warnings()).contains("cut short");
      assertThat(cut.samples().size()).isBetween(right.size() / 4, right.size() - 1);
      assertThat(cut.samples().stream().map(NativeFilesTest::reading).allMatch(right::contains))
          .isTrue();
    }
    assertThatThrownBy(() -> read(Arrays.copyOf(whole, 90), "cut", ReadOptions.DETECT))
        .hasMessageContaining("cut short");
  }

  private static List<Double> reading(Sample sample) {
    return List.of(sample.timeS(), sample.voltageV(), sample.currentA());
  }

  @ParameterizedTest
  @CsvSource({"neware/nda_v22.nda, 14, 27, .nda version 27", "arbin/mits7-0.res, 20, 0, Jet 3"})
  void anUnknownVersionIsRefusedByName(String path, int offset, byte value, String words)
      throws IOException {
    byte[] changed = bytes(path);
    changed[offset] = value;
    assertThatThrownBy(() -> read(changed, "a", ReadOptions.DETECT)).hasMessageContaining(words);
  }
}
