package org.cellrig.app.internal.model;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.Estimate;
import org.cellrig.store.files.internal.disk.HeldFiles;
import org.jspecify.annotations.Nullable;

/** An estimate for each sample, as CSV. It takes its name only once it is complete. */
final class TraceFile implements Closeable {
  private static final String HEADER = "time_s,soc,soc_sigma,soh,soh_sigma";

  private final Path target;
  private final Path partial;
  private final Writer out;

  TraceFile(Path target) throws IOException {
    this.target = target;
    partial = target.resolveSibling(target.getFileName() + ".part");
    out = Files.newBufferedWriter(partial);
    out.write(HEADER + "\n");
  }

  /** Names a trace after each input. Only an earlier trace is ever replaced. */
  static List<Path> namesFor(List<Path> inputs, Path folder) throws IOException {
    Files.createDirectories(folder);
    Set<String> taken = new HashSet<>();
    List<Path> traces = new ArrayList<>();
    for (Path input : inputs) {
      String stem = String.valueOf(input.getFileName()).replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "");
      String name = stem;
      for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
        name = stem + "-" + copy;
      }
      Path trace = folder.resolve(name + ".csv");
      if (Files.exists(trace) && !isTrace(trace)) {
        throw new UsageException(
            trace + " exists and is not a trace. Give --trace a folder of its own.");
      }
      traces.add(trace);
    }
    return traces;
  }

  private static boolean isTrace(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return HEADER.equals(new String(in.readNBytes(HEADER.length()), StandardCharsets.US_ASCII));
    }
  }

  void write(double timeS, Estimate estimate) {
    try {
      out.write(decimal(timeS) + columns(estimate.soc()) + columns(estimate.soh()) + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void finish() throws IOException {
    out.close();
    HeldFiles.PATIENT.move(partial, target, StandardCopyOption.REPLACE_EXISTING);
  }

  @Override
  public void close() throws IOException {
    out.close();
    Files.deleteIfExists(partial);
  }

  private static String columns(Estimate.@Nullable Value value) {
    return value == null ? ",," : "," + decimal(value.mean()) + "," + decimal(value.sigma());
  }

  /** Six places, and never an exponent. */
  private static String decimal(double value) {
    return BigDecimal.valueOf(Math.round(value * 1e6), 6).stripTrailingZeros().toPlainString();
  }
}
