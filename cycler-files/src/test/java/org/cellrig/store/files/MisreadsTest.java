package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.store.files.Texts.HEADER;
import static org.cellrig.store.files.Texts.ROWS;
import static org.cellrig.store.files.Texts.amperes;
import static org.cellrig.store.files.Texts.read;
import static org.cellrig.store.files.Texts.row;
import static org.cellrig.store.files.Texts.shared;
import static org.cellrig.store.files.Texts.step;
import static org.cellrig.store.files.Texts.table;
import static org.cellrig.store.files.Texts.volts;

import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVRecord;
import org.assertj.core.api.SoftAssertions;
import org.cellrig.store.files.Texts.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kinds of file that are easy to read wrongly: a reference file of each, and its relatives. */
class MisreadsTest {
  private static final Read CLEAN = read(Texts.cycle());
  private static final String TWO_CHANNELS = "two-channels-in-one-table.csv";

  private static Read sample(String name) {
    return read(shared("misread-files/" + name), ReadOptions.DETECT);
  }

  private static String line(int k) {
    return row("%d,%.4f,%.4f", 10 * k, volts(k), amperes(k));
  }

  @Test
  void everyFileGivesItsReferenceValues() throws IOException {
    SoftAssertions softly = new SoftAssertions();
    for (CSVRecord expected : Texts.expected("misread-files")) {
      String name = expected.get("file");
      if (!name.equals(TWO_CHANNELS)) {
        softly
            .assertThatCode(() -> compare(sample(name).summary(), expected))
            .as(name)
            .doesNotThrowAnyException();
      }
    }
    softly.assertAll();
  }

  private static void compare(Summary got, CSVRecord expected) {
    // The counter that has the rounded current's charge is itself printed to 0.1 mAh.
    double share = got.file().contains("rounded") ? 1e-3 : 1e-5;
    Map.of(
            "rows",
            (double) got.rows(),
            "duration_s",
            got.durationS(),
            "charge_ah",
            got.chargeAh(),
            "discharge_ah",
            got.dischargeAh())
        .forEach(
            (key, value) -> {
              if (!expected.get(key).isEmpty()) {
                assertThat(value)
                    .as(key)
                    .isCloseTo(Double.parseDouble(expected.get(key)), within(share * value));
              }
            });
    if (expected.get("has_temperature").equals("yes")) {
      assertThat(got.columns()).containsKey("temperature");
    }
    Matcher start = Pattern.compile("started_at is (\\S+Z)").matcher(expected.get("note"));
    if (start.find()) {
      assertThat(got.startedAt()).isEqualTo(Instant.parse(start.group(1)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "impedance-rows-negative-voltage.csv | 35 | opposite sign.*5 times, first at line 24",
        "landt-rounded-current.csv | 64 | too few digits.*60 times, first at line 4",
        "biologic-zero-ewe.mpt | 40 | exactly 0.*30 times, first at line 18",
        "arbin-rows-out-of-order.csv | 40 | sorted by 'Data_Point' .line 24",
        "total-row-under-dates.csv | 40 | totals was left out .line 42",
        "maccor-time-stands-still.txt | 40 | stands still.*28 times, first at line 15",
        "time-zero-at-each-step.csv | 40 | time is 0.*3 times, first at line 12",
        "partial-then-whole-export.csv | 61 | second time.*35 times, first at line 37",
        "one-wild-current.csv | 601 | wild current.*line .*-30 A"
      })
  void aRepairIsReportedWithItsFirstLineAndItsCount(String name, int rows, String warning) {
    Read file = sample(name);
    assertThat(file.samples()).hasSize(rows);
    assertThat(file.warnings()).containsPattern(warning).doesNotContain("Infinity", "was reversed");
  }

  @Test
  void twoChannelsAreRefusedUntilOneIsPicked() {
    assertThatThrownBy(() -> sample(TWO_CHANNELS))
        .hasMessageContainingAll("line 4", "'1', '2'", "--channel");
    ReadOptions second = new ReadOptions(Map.of(), Map.of(), null, null, null, null, null, "2");
    Summary got = read(shared("misread-files/" + TWO_CHANNELS), second).summary();
    assertThat(got.rows()).isEqualTo(40);
    assertThat(got.iMinA()).isEqualTo(-2.4);
    assertThatThrownBy(
            () ->
                read(
                    table(
                        HEADER + ",Cell ID",
                        2 * ROWS,
                        k -> line(k % ROWS) + (k < ROWS ? ",A" : ",B"))))
        .hasMessageContaining("--channel");
    assertThat(
            read(table(HEADER + ",Channel", ROWS, k -> line(k) + (k < 99 ? ",1" : ",2")))
                .warnings())
        .contains("read as one cell's");
  }

  @ParameterizedTest
  @CsvSource({
    "TimeInSeconds;VoltageInV;CurrentInA, UTF-8",
    "time-in-s;U in V;I_in_A, UTF-8",
    "時間(s);電圧(V);電流(A), windows-31j",
    "시간(s);전압(V);전류(A), x-windows-949",
    "時間(s);電壓(V);電流(A), Big5",
    "Время (с);Напряжение (В);Ток (А), windows-1251",
    "Time [s.fff];Voltage [V];Current [A], UTF-8"
  })
  void headingsComeInManyLanguagesAndSpellings(String header, String encoding) {
    byte[] bytes =
        table(header.replace(';', ','), ROWS, MisreadsTest::line)
            .getBytes(Charset.forName(encoding));
    assertThat(read(bytes, "a.csv", ReadOptions.DETECT).samples()).isEqualTo(CLEAN.samples());
  }

  @Test
  void aRefusalShowsTheHeadingsAndNotTheSettings() {
    assertThatThrownBy(
            () ->
                read(
                    "Conditioning,15,Time(s),E(V)\n"
                        + table("χρόνος,τάση,Current", 9, MisreadsTest::line)))
        .hasMessageContainingAll("line 2", "'χρόνος', 'τάση'");
  }

  @Test
  void aShortTableOfSettingsIsNotTheMeasurements() {
    Read file = read("Step,Time (h),Voltage (V),Current (A)\n1,2,4.2,1.2\n\n" + Texts.cycle());
    assertThat(file.samples()).isEqualTo(CLEAN.samples());
    assertThat(file.warnings()).contains("short table");
  }

  @ParameterizedTest
  @CsvSource({
    "Thermocouple 3 (degC), temperature",
    "Temp_CellTop, temperature",
    "Probe A (°C), temperature",
    "Temperature (top), temperature",
    "Climate chamber temp. [C], ambient",
    "Set temperature (degC), unread",
    "Temp sensor (V), unread",
    "Attempt, silent"
  })
  void aTemperatureIsReadOrElseMentioned(String heading, String fate) {
    Read file = read(table(HEADER + "," + heading, ROWS, k -> line(k) + ",27.5"));
    assertThat(file.last().temperatureC() == 27.5).isEqualTo(fate.equals("temperature"));
    assertThat(file.last().chamberC() == 27.5).isEqualTo(fate.equals("ambient"));
    assertThat(file.warnings().contains("was not read")).isEqualTo(fate.equals("unread"));
  }

  @ParameterizedTest
  @CsvSource({
    "~Start of Test: 04.06.2023 17:56:53, 2023-06-04T17:56:53Z",
    "Start time;2023-06-04 05:56:53 PM, 2023-06-04T17:56:53Z",
    "Started: 04/06/2023 17:56:53,",
    "Start date: 2023-06-04,"
  })
  void theStartComesFromTheLinesAboveIfTheyLeaveNoDoubt(String title, Instant start) {
    assertThat(read(title + "\n" + Texts.cycle()).summary().startedAt()).isEqualTo(start);
  }

  @Test
  void aDayAndATimeOfDayAreOneClock() {
    Read dated =
        read(
            table(
                "Date,Time,Elapsed (s),Voltage (V),Current (A)",
                3,
                k -> "2024/03/14,午後 1:00:" + k + "0," + line(k)));
    assertThat(dated.summary().startedAt()).isEqualTo(Instant.parse("2024-03-14T13:00:00Z"));
    Read overnight =
        read(
            table(
                "Date,Time,Voltage (V),Current (A)",
                2,
                k -> "2024-03-1" + k + ",09:0" + k + ":00,3.7,0"));
    assertThat(overnight.summary().durationS()).isEqualTo(86_460);
  }

  @Test
  void theDirectionThatIsNotInUseMayBeBlank() {
    String text =
        table(
            "Time (s),Voltage (V),I_charge (mA),I_discharge (mA)",
            ROWS,
            k ->
                row(
                    "%d,%.4f,%s",
                    10 * k,
                    volts(k),
                    amperes(k) < 0 ? ",-1200" : Math.round(1000 * amperes(k)) + ","));
    assertThat(read(text).samples()).isEqualTo(CLEAN.samples());
  }

  @Test
  void exportsThatOverlapInAnyWayGiveEachRowOnce() {
    Random random = new Random(5);
    for (int trial = 0; trial < 20; trial++) {
      List<Integer> rows = new ArrayList<>();
      for (int end : new int[] {60 + random.nextInt(100), ROWS, 60 + random.nextInt(300)}) {
        IntStream.range(rows.isEmpty() || random.nextBoolean() ? 0 : random.nextInt(55), end)
            .forEach(rows::add);
      }
      assertThat(read(table(HEADER, rows.size(), k -> line(rows.get(k)))).samples())
          .isEqualTo(CLEAN.samples());
    }
  }

  @Test
  void anEarlierExportMayLackARowAndEndInHalfOfOne() {
    String early =
        table(HEADER, 120, k -> k == 0 || k == 70 ? "" : k == 119 ? "1190,3.7933,1" : line(k));
    assertThat(read(early + Texts.cycle()).samples()).isEqualTo(CLEAN.samples());
  }

  @ParameterizedTest
  @CsvSource({
    "오전, 오후, x-windows-949",
    "午前, 午後, windows-31j",
    "上午, 下午, GB18030",
    "a.m., p.m., UTF-8",
    "\u110b\u1169\u110c\u1165\u11ab, \u110b\u1169\u1112\u116e, UTF-8"
  })
  void noonIsPassedInAnyScriptAndCodePage(String am, String pm, String encoding) {
    String text =
        "Date,Voltage (V),Current (A)\n2024-03-14 %s 11:00:00,3.7,0\n2024-03-14 %s 1:00:00,3.7,0\n"
            .formatted(am, pm);
    assertThat(
            read(text.getBytes(Charset.forName(encoding)), "a.csv", ReadOptions.DETECT)
                .summary()
                .durationS())
        .isEqualTo(7200);
  }

  @Test
  void shuffledRowsAreSortedByTheirNumbersOrTheirDates() {
    List<Integer> rows = new ArrayList<>(IntStream.range(0, ROWS).boxed().toList());
    Collections.shuffle(rows, new Random(8));
    assertThat(
            read(table(HEADER + ",Record", ROWS, k -> line(rows.get(k)) + "," + rows.get(k)))
                .samples())
        .isEqualTo(CLEAN.samples());
    assertThat(
            read(table(
                    HEADER + ",Unix Time",
                    ROWS,
                    k -> line(rows.get(k)) + "," + (1_700_000_000 + 10 * rows.get(k))))
                .samples())
        .isEqualTo(CLEAN.samples());
  }

  @Test
  void aRowOfTotalsIsLeftOutWhereverItsLabelStands() {
    Read file =
        read(table("Step," + HEADER, ROWS, k -> step(k) + "," + line(k)) + "Average,1995,3.7,0\n");
    assertThat(file.samples()).hasSize(ROWS);
    assertThat(file.warnings()).contains("totals");
  }

  @ParameterizedTest
  @CsvSource({"20, 0, 0", "100, 0, 1.2", "100, 0.05, 40"})
  void aBriefLargeCurrentIsKeptOnlyIfTheVoltageResponds(int at, double riseV, double expectedA) {
    Read file =
        read(
            table(
                HEADER,
                ROWS,
                k -> k == at ? row("%d,%.4f,40", 10 * k, volts(k) + riseV) : line(k)));
    assertThat(file.samples().get(at).currentA()).isEqualTo(expectedA);
  }

  @Test
  void aWildCurrentShowsThroughANoisyVoltage() {
    Random random = new Random(2);
    Read file =
        read(
            table(
                HEADER,
                ROWS,
                k ->
                    row(
                        "%d,%.4f,%.1f",
                        10 * k,
                        volts(k) + 0.003 * random.nextGaussian(),
                        k == 300 ? -90 : amperes(k))));
    assertThat(file.summary().iMinA()).isEqualTo(-1.2);
  }

  @Test
  void aCurrentThatIsPrintedAsZeroComesFromTheCounters() {
    Read file =
        read(
            table(
                HEADER + ",Step,Charge Capacity (mAh),Discharge Capacity (mAh)",
                ROWS,
                k ->
                    row(
                        "%d,%.4f,0.0000,%d,%.5f,%.5f",
                        10 * k,
                        volts(k),
                        step(k),
                        Texts.netAh(Math.min(k, 200)) / 30,
                        Math.max(0, k - 249) / 9000.0)));
    assertThat(file.summary().iMinA()).isCloseTo(-40e-6, within(1e-7));
    assertThat(file.steps().get(1).instruction()).startsWith("Charge");
    assertThat(file.steps().get(1).chargeAh()).isCloseTo(0.5 / 30_000, within(1e-8));
  }

  @Test
  void aColumnOfMeasurementsIsNoChannel() {
    assertThat(
            read(table(HEADER + ",Cell (V)", ROWS, k -> line(k) + ",3." + (1 + k % 2))).samples())
        .isEqualTo(CLEAN.samples());
  }

  @Test
  void anImpedanceSweepMayOpenTheFile() {
    Read file =
        read(
            table(
                HEADER + ",freq/Hz", ROWS, k -> k < 5 ? 10 * k + ",-3.5,0,1000" : line(k) + ",0"));
    assertThat(file.summary().vMin()).isPositive();
  }

  @Test
  void aCounterThatRoundingCannotExplainIsNotUsed() {
    Read file =
        read(
            table(
                HEADER + ",Capacity (Ah)",
                ROWS,
                k ->
                    row(
                        "%d,%.4f,%.4f,%.7f",
                        10 * k, volts(k), amperes(k) / 1000, 1.3e-3 * Texts.netAh(k))));
    assertThat(file.summary().iMaxA()).isEqualTo(0.0012);
    assertThat(file.warnings()).contains("was not used");
  }
}
