package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.estimation.Sample;
import org.junit.jupiter.api.Assumptions;

/** Reads what a test has made up, as a file. */
final class Texts {
  static final String HEADER = "Time (s),Voltage (V),Current (A)";

  /** The rows of {@link #cycle}. */
  static final int ROWS = 400;

  record Read(Summary summary, List<Sample> samples, List<CyclerFile.Step> steps) {
    String warnings() {
      return String.join("\n", summary.warnings());
    }

    Sample last() {
      return samples.get(samples.size() - 1);
    }
  }

  private Texts() {}

  static Read read(String text) {
    return read(text, ReadOptions.DETECT);
  }

  static Read read(String text, ReadOptions options) {
    return read(text.getBytes(StandardCharsets.UTF_8), "test.csv", options);
  }

  static Read read(byte[] bytes, String name, ReadOptions options) {
    try {
      Path file = Files.createTempFile("cellrig", name);
      try {
        return read(Files.write(file, bytes), options);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Read read(Path path, ReadOptions options) {
    try (CyclerFile file = CyclerFile.read(path, options)) {
      Read read = new Read(file.summary(), new ArrayList<>(), new ArrayList<>());
      file.forEach(read.samples()::add);
      file.forEachStep(read.steps()::add);
      return read;
    }
  }

  static ReadOptions flags(Map<String, String> columns, Map<String, String> units) {
    return new ReadOptions(columns, units, null, null, null, null, null);
  }

  /** A header, and a row for each index. */
  static String table(String header, int rows, IntFunction<String> row) {
    StringBuilder text = new StringBuilder(header).append('\n');
    for (int k = 0; k < rows; k++) {
      text.append(row.apply(k)).append('\n');
    }
    return text.toString();
  }

  static String row(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  /** At 10 s a row: 50 rows of rest, 150 of charge at 1.2 A, 50 of rest and 150 of discharge. */
  static String cycle() {
    return table(HEADER, ROWS, k -> row("%d,%.4f,%.4f", 10 * k, volts(k), amperes(k)));
  }

  static int step(int k) {
    return k < 50 ? 1 : k < 200 ? 2 : k < 250 ? 3 : 4;
  }

  static double amperes(int k) {
    return step(k) == 2 ? 1.2 : step(k) == 4 ? -1.2 : 0;
  }

  /** The net charge of {@link #cycle}, which peaks at 0.5 Ah. */
  static double netAh(int k) {
    return (Math.min(150, Math.max(0, k - 49)) - Math.max(0, k - 249)) / 300.0;
  }

  static double volts(int k) {
    return 3.5 + netAh(k) + 0.05 * amperes(k);
  }

  static Path shared(String path) {
    Path file = Path.of(System.getProperty("cellrig.shared", "../../shared"), path).normalize();
    Assumptions.assumeTrue(Files.exists(file), () -> "reference data is missing: " + file);
    return file;
  }

  /** The rows of a shared folder's reference values. */
  static List<CSVRecord> expected(String folder) throws IOException {
    try (CSVParser parser =
        CSVFormat.DEFAULT
            .builder()
            .setHeader()
            .get()
            .parse(Files.newBufferedReader(shared(folder + "/expected.csv")))) {
      List<CSVRecord> files = parser.getRecords();
      assertThat(files).isNotEmpty();
      return files;
    }
  }
}
