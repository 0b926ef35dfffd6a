package org.cellrig.store.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.decoding.Lines;
import org.cellrig.store.files.internal.decoding.Packing;
import org.cellrig.store.files.internal.formats.NativeFormats;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Fingerprints;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.recognising.TableReader;
import org.cellrig.store.files.internal.repairing.Levels;
import org.cellrig.store.files.internal.repairing.Repairs;
import org.cellrig.store.files.internal.repairing.Steps;
import org.jspecify.annotations.Nullable;

/**
 * A cycler's export or native file, read once, checked against physics and repaired. A file of any
 * length takes bounded memory, with the rest in temporary files until this is closed. For one
 * thread at a time.
 */
public final class CyclerFile implements AutoCloseable {
  private final Readings readings;
  private final Levels levels;
  private final Summary summary;

  /**
   * A step of the file.
   *
   * @param number its ordinal from 1, as in {@link Sample#step()}
   * @param cyclerStep the number that the file gives it, if any
   * @param firstRow the index of its first sample
   * @param startS the time of the sample before its first, since when its current has flowed
   */
  public record Step(
      int number,
      int cycle,
      @Nullable Integer cyclerStep,
      int firstRow,
      double startS,
      double endS,
      double chargeAh,
      String instruction,
      String endReason) {}

  private CyclerFile(Path file, Readings readings, ReadOptions options, Notes notes) {
    this.readings = readings;
    levels = Repairs.apply(readings, options.positive(), notes);
    summary = Summary.of(file.toString(), readings, List.copyOf(notes.warnings()));
  }

  /** Reads the whole file, or throws a {@link DataFileException}. */
  public static CyclerFile read(Path file, ReadOptions options) {
    return read(file, options, fraction -> {});
  }

  /** The same, telling what fraction of the file has been read. */
  public static CyclerFile read(Path file, ReadOptions options, DoubleConsumer progress) {
    Notes notes = new Notes(file);
    Readings readings = new Readings();
    try (InputFile input = InputFile.open(file, notes, progress)) {
      decode(input, options, readings, 0);
      return new CyclerFile(file, readings, options, notes);
    } catch (IOException e) {
      readings.close();
      throw notes.failure(e);
    } catch (RuntimeException e) {
      readings.close();
      throw e;
    }
  }

  private static void decode(InputFile file, ReadOptions options, Readings readings, int depth)
      throws IOException {
    if (depth == Limits.PACKING_DEPTH + 1) {
      throw file.notes()
          .error(
              "it is packed more than the limit of "
                  + Limits.PACKING_DEPTH
                  + " times over. Unpack it");
    }
    if (NativeFormats.read(file, options, readings)) {
      return;
    }
    Packing.Content content = Packing.unpack(file, options).orElse(null);
    if (content != null) {
      try (InputFile inner = content.file()) {
        decode(inner, content.options(), readings, depth + 1);
      }
    } else {
      try (Lines lines = Lines.open(file, options)) {
        TableReader.read(lines, options, readings, file.notes());
      }
    }
  }

  public Summary summary() {
    return summary;
  }

  /** Each repair and doubt, as a sentence. */
  public List<String> warnings() {
    return summary.warnings();
  }

  /** Streams the samples in order, as often as wanted. */
  public void forEach(Consumer<Sample> sink) {
    Column time = readings.get(Quantity.TIME);
    Column voltage = readings.get(Quantity.VOLTAGE);
    Column current = readings.get(Quantity.CURRENT);
    int step = 1;
    for (int row = 0; row < readings.size(); row++) {
      step += readings.stepStarts().get(row) ? 1 : 0;
      sink.accept(
          new Sample(
              time.get(row),
              voltage.get(row),
              current.get(row) + 0.0,
              readings.value(Quantity.TEMPERATURE, row),
              readings.value(Quantity.AMBIENT, row),
              readings.value(Quantity.CAPACITY, row),
              step,
              readings.gaps().get(row)));
    }
  }

  /** Names the measurements, whatever the file is called and however it is packed or spelled. */
  public String fingerprint() {
    return Fingerprints.of(readings, Set.of(readings.size())).get(0);
  }

  /** Those of these fingerprints that are of a first part of this file. */
  public List<String> continued(Collection<String> fingerprints) {
    Set<Integer> lengths =
        fingerprints.stream()
            .map(Fingerprints::rows)
            .filter(rows -> rows < readings.size())
            .collect(Collectors.toSet());
    return Fingerprints.of(readings, lengths).stream().filter(fingerprints::contains).toList();
  }

  public void forEachStep(Consumer<Step> action) {
    Steps.forEach(readings, levels, action);
  }

  @Override
  public void close() {
    readings.close();
  }
}
