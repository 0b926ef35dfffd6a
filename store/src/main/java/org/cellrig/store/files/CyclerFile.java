package org.cellrig.store.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;

/** A cycler's export, read and checked. */
public final class CyclerFile implements AutoCloseable {
  private final Path file;
  private final List<Sample> samples = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private CyclerFile(Path file) {
    this.file = file;
  }

  /** Reads the whole file, or throws a {@link DataFileException}. */
  public static CyclerFile read(Path file, ReadOptions options) {
    CyclerFile result = new CyclerFile(file);
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw;
        CSVParser rows = format.parse(new InputStreamReader(in, StandardCharsets.UTF_8))) {
      result.take(rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return result;
  }

  /** The whole file in memory; the test temperature may be NaN. */
  public static Recording load(Path file, ReadOptions options, double temperatureC) {
    try (CyclerFile read = read(file, options)) {
      Samples.Builder samples = new Samples.Builder();
      read.forEach(samples::add);
      return new Recording(String.valueOf(read.file.getFileName()), temperatureC, samples.build());
    }
  }

  /** Streams the samples in order, as often as wanted. */
  public void forEach(Consumer<Sample> sink) {
    samples.forEach(sink);
  }

  /** Each repair and doubt, as a sentence. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void close() {
    samples.clear();
  }

  private void take(CSVParser rows) {
    Sample last = null;
    double lastId = Double.NaN;
    for (CSVRecord row : rows) {
      double timeS = number(row, "Test Time / s");
      double voltageV = number(row, "Voltage / V");
      double currentA = number(row, "Current / A");
      if (Double.isNaN(timeS + voltageV + currentA)) {
        warnings.add("line " + (row.getRecordNumber() + 1) + " has no reading and was left out");
        continue;
      }
      double id = number(row, "Step Index / 1");
      if (Double.isNaN(id)) {
        id = Math.abs(currentA) < 0.03 ? 0 : Math.signum(currentA);
      }
      double counterAh = number(row, "Net Capacity / Ah");
      boolean gap = false;
      if (last != null && timeS - last.timeS() > 300) {
        double movedAh = Math.abs(counterAh - last.counterAh());
        double mostA = Math.max(Math.abs(currentA), Math.abs(last.currentA()));
        gap = movedAh > 1e-3 + 1.5 * mostA * (timeS - last.timeS()) / 3600;
      }
      int step = last == null ? 1 : last.step() + (Double.compare(id, lastId) == 0 ? 0 : 1);
      double cellC = number(row, "Surface Temperature / degC");
      double airC = number(row, "Ambient Temperature / degC");
      last = new Sample(timeS, voltageV, currentA, cellC, airC, counterAh, step, gap);
      lastId = id;
      samples.add(last);
    }
  }

  private static double number(CSVRecord row, String column) {
    if (!row.isSet(column) || row.get(column).isBlank()) {
      return Double.NaN;
    }
    double value = Double.parseDouble(row.get(column));
    return Math.abs(value) < 1e30 ? value : Double.NaN;
  }
}
