package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellrig.store.files.Texts.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.ReadOptions.Decimal;
import org.cellrig.store.files.Texts.Read;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Row;
import org.cellrig.store.files.internal.readings.Times;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as people save them, damaged files, and files past the limits. */
class SavedFilesTest {
  private static final String CLEAN = Texts.cycle();
  private static final List<Sample> SAMPLES = read(CLEAN).samples();
  private static final List<String> ENCODINGS =
      List.of("UTF-8", "windows-1252", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM");
  private static final List<UnaryOperator<String>> DELIMITINGS =
      List.of(
          text -> text,
          text -> text.replace(',', ';').replace('.', ','),
          text -> text.replace(',', '\t').replace('.', ','),
          text -> text.replace(",", " | "),
          text -> text.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
          text -> text.replaceAll("[^\n]+", "\"$0\""));
  private static final List<UnaryOperator<String>> HABITS =
      List.of(
          text -> text.toUpperCase(Locale.ROOT),
          text -> "Zelle 7, 25 °C; \"neu\n\nTime current voltage\n" + text,
          text -> text.replace("\n1", "\n\n1") + "\n\n",
          String::stripTrailing,
          text -> text.replace("\n", "\r\n"),
          text -> text.replace("\r\n", "\n").replace('\n', '\r'));

  static byte[] gzip(byte[] bytes, int times) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      for (int k = 0; k < times; k++) {
        out.write(bytes);
      }
    }
    return packed.toByteArray();
  }

  @Property(tries = 120, seed = "6")
  void anyMixOfHabitsGivesTheSameSamples(
      @ForAll @IntRange(max = 5) int encoding,
      @ForAll @IntRange(max = 5) int delimiting,
      @ForAll @IntRange(max = 63) int habits,
      @ForAll boolean packed)
      throws IOException {
    String text = DELIMITINGS.get(delimiting).apply(CLEAN);
    for (int habit = 0; habit < HABITS.size(); habit++) {
      text = ((habits >> habit) & 1) == 1 ? HABITS.get(habit).apply(text) : text;
    }
    byte[] bytes = text.getBytes(Charset.forName(ENCODINGS.get(encoding)));
    Read file = read(packed ? gzip(bytes, 1) : bytes, "x", ReadOptions.DETECT);
    assertThat(file.samples()).isEqualTo(SAMPLES);
    assertThat(file.warnings()).isEmpty();
  }

  @Property(tries = 600, seed = "6")
  void damageGivesSaneSamplesOrAMessage(@ForAll long seed) {
    Random random = new Random(seed);
    String header = "Rec#,Cyc#,Step,Test (Sec),Step (Sec),Amp-hr,Amps,Volts,State,DPt Time,Temp 1";
    StringBuilder text =
        new StringBuilder(
            Texts.table(
                header,
                1 + random.nextInt(40),
                k ->
                    Texts.row(
                        "%d,0,%d,%d,%d,%.3f,%.1f,%.3f,C,1/2/2024 3:04:%02d PM,25",
                        k, k / 9, k, k % 9, k / 999.0, k / 9 * 0.5, 3 + k / 99.0, k)));
    List<String> pieces =
        List.of(
            "\"",
            ",",
            ";",
            "\n",
            "\r",
            "\0",
            "-",
            "e308",
            "9999999999",
            ":",
            ".",
            "/",
            " ",
            "NaN",
            "(",
            "µ",
            header + "\n",
            "1e-320");
    for (int edits = random.nextInt(25); edits >= 0; edits--) {
      int at = random.nextInt(text.length());
      text.replace(
          at,
          Math.min(text.length(), at + random.nextInt(4)),
          pieces.get(random.nextInt(pieces.size())));
    }
    try {
      Read file = read(text.toString());
      assertThat(file.samples()).extracting(Sample::timeS).isSorted();
      assertThat(file.samples())
          .allMatch(it -> Double.isFinite(it.timeS() + it.voltageV() + it.currentA()));
      assertThat(file.steps())
          .hasSize(file.last().step())
          .allMatch(it -> Double.isFinite(it.chargeAh()));
      assertThat(file.warnings()).matches("[ -~\n]*");
    } catch (DataFileException e) {
      assertThat(e).hasMessageContaining("test.csv");
    }
  }

  @Property(tries = 2000, seed = "6")
  void numbersAreReadAsJavaReadsThem(
      @ForAll long digits, @ForAll @IntRange(min = -30, max = 30) int exponent) {
    String text = Long.toString(digits).replaceFirst("\\d", "$0.") + "E" + exponent;
    assertThat(Numbers.parse(text, '.')).isEqualTo(Double.parseDouble(text));
    assertThat(Numbers.parse(text.replace('.', ','), ',')).isEqualTo(Double.parseDouble(text));
  }

  @ParameterizedTest
  @CsvSource({
    "2024-05-13 16:04:05.5, 1715616245.5",
    "2024-05-13T18:04:05+02:00, 1715616245",
    "2024/5/13 16:04, 1715616240",
    "5/13/24 4:04:05 PM, 1715616245",
    "13-May-24 4:04:05 pm, 1715616245",
    "'May 13, 2024 12:00:01 AM', 1715558401",
    "2024年5月13日 下午4:04:05, 1715616245",
    "2/30/2024 1:00, NaN",
    "1.2E+01, NaN",
    "16:04:05, NaN"
  })
  void dates(String text, double seconds) {
    assertThat(
            (Double)
                new Times().date(text.toCharArray(), 0, text.length(), ReadOptions.DateOrder.MDY))
        .isEqualTo((Double) seconds);
  }

  @ParameterizedTest
  @CsvSource({
    "29:20:19.5, 105619.5",
    "1d 05:20:19.5, 105619.5",
    "1.05:20:19, 105619",
    "1 days 05:20:19, 105619",
    "20:19.5, 1219.5",
    "0:20:19:500, 1219.5",
    "1/1/1900 5:20:19, 105619"
  })
  void durations(String text, double seconds) {
    assertThat(new Times().duration(text.toCharArray(), 0, text.length())).isEqualTo(seconds);
  }

  @Test
  void aCutLastLineIsLeftOut() {
    for (int cut : new int[] {4, 6, 7, 10, 15}) {
      Read file = read(CLEAN.substring(0, CLEAN.length() - cut));
      assertThat(file.samples()).isEqualTo(SAMPLES.subList(0, Texts.ROWS - 1));
      assertThat(file.warnings()).contains("line 401");
    }
  }

  @Test
  void thousandsSeparatorsAreToldFromDecimalMarks() {
    assertThat(
            read("Time (s);Voltage (V);Current (mA)\n999;3,5012;1.250\n1.000;3,5013;1.250,5\n")
                .last())
        .isEqualTo(Sample.of(1000, 3.5013, 1.2505));
    String doubtful = "Time (s);Voltage (mV);Current (mA)\n1;3,501;250\n2;3,502;250\n";
    assertThatThrownBy(() -> read(doubtful))
        .hasMessageContainingAll("line 2", "'3,501'", "--decimal");
    ReadOptions point = new ReadOptions(Map.of(), Map.of(), null, Decimal.POINT, null, null, null);
    assertThat(read(doubtful, point).last().voltageV()).isEqualTo(3.502);
  }

  @Test
  void commasThatMarkBothFieldsAndDecimalsAreRefused() {
    assertThatThrownBy(() -> read(CLEAN.replace('.', ',')))
        .hasMessageContainingAll("line 2", "5 fields");
  }

  @Test
  void aRareBadRowIsNamedAndManyStopTheReading() {
    assertThat(read(CLEAN.replace("\n20,3.5000", "\n20,oops")).warnings())
        .contains("line 4", "'oops'");
    assertThatThrownBy(() -> read(CLEAN.replace("0,3.5000", "0,3.5x")))
        .isInstanceOf(DataFileException.class);
    assertThatThrownBy(() -> read(CLEAN + "Time (h),Current (A),Voltage (V)\n2,0,3.5\n"))
        .hasMessageContainingAll("line 402", "second table");
  }

  @ParameterizedTest
  @CsvSource({
    "BIO-LOGIC MODULAR FILE, a.txt, Export as Text",
    "NEWARE20240101, a.csv, BTSDA",
    "x, a.res, Arbin",
    "x, a.034, Maccor",
    "x, a.dat, binary file"
  })
  void binaryFilesAreNamedWithHowToExportThem(String magic, String name, String advice) {
    byte[] bytes = new byte[4000];
    new Random(1).nextBytes(bytes);
    System.arraycopy(magic.getBytes(StandardCharsets.US_ASCII), 0, bytes, 0, magic.length());
    assertThatThrownBy(() -> read(bytes, name, ReadOptions.DETECT))
        .hasMessageContainingAll("binary", advice);
  }

  @Property(tries = 300, seed = "4")
  void quotedFieldsAreSplitAsACsvParserSplitsThem(
      @ForAll @Size(min = 2, max = 5)
          List<@Chars({'a', '1', ',', '"', ' '}) @StringLength(max = 4) String> fields,
      @ForAll boolean quoteAll) {
    List<String> row = new ArrayList<>(fields);
    row.add("end");
    char[] line =
        CSVFormat.DEFAULT
            .builder()
            .setQuoteMode(quoteAll ? QuoteMode.ALL : QuoteMode.MINIMAL)
            .get()
            .format(row.toArray())
            .toCharArray();
    Row split = new Row(new Notes(Path.of("a.csv")));
    split.setLine(1, line, 0, line.length, true);
    split.split(',');
    assertThat(split.texts()).isEqualTo(row.stream().map(String::strip).toList());
  }

  @Test
  void inputPastALimitIsRefused() throws IOException {
    assertThatThrownBy(() -> read(CLEAN + "1".repeat(1_100_000)))
        .hasMessageContainingAll("line 402", "limit");
    assertThatThrownBy(() -> read(Texts.HEADER + ",x".repeat(3000) + "\n0,3,0\n"))
        .hasMessageContaining("limit of 2000 columns");
    byte[] bomb =
        gzip(
            (Texts.HEADER + "\n0,3,0\n" + " ".repeat(990_000) + "\n")
                .getBytes(StandardCharsets.US_ASCII),
            30);
    assertThatThrownBy(() -> read(bomb, "a.gz", ReadOptions.DETECT))
        .hasMessageContaining("unpacks to more than the limit");
    byte[] packed = gzip(CLEAN.getBytes(StandardCharsets.US_ASCII), 1);
    assertThatThrownBy(
            () -> read(Arrays.copyOf(packed, packed.length / 2), "a.gz", ReadOptions.DETECT))
        .hasMessageContaining("cut short");
  }

  @Test
  void aColumnLongerThanItsMemoryKeepsEveryValue() {
    try (Column column = new Column(2)) {
      for (int index = 0; index < 100_000; index++) {
        column.set(index, index * 0.5);
      }
      for (int index = 99_999; index >= 0; index -= 997) {
        assertThat(column.get(index)).isEqualTo(index * 0.5);
      }
      assertThat(column.get(500_000)).isZero();
    }
  }
}
