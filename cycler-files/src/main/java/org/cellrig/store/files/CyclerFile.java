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
import org.cellrig.store.files.internal.decoding.Lines;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Fingerprints;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.recognising.TableReader;
import org.cellrig.store.files.internal.repairing.Counters;
import org.cellrig.store.files.internal.repairing.CurrentSign;
import org.cellrig.store.files.internal.repairing.Cycles;
import org.cellrig.store.files.internal.repairing.Gaps;
import org.cellrig.store.files.internal.repairing.Levels;
import org.cellrig.store.files.internal.repairing.Ranges;
import org.cellrig.store.files.internal.repairing.RowOrder;
import org.cellrig.store.files.internal.repairing.StepMarks;
import org.cellrig.store.files.internal.repairing.Steps;
import org.cellrig.store.files.internal.repairing.TimeAxis;
import org.cellrig.store.files.internal.repairing.WallClock;
import org.jspecify.annotations.Nullable;

/**
 * A cycler's export, read once, checked against physics and repaired. A file of any length takes
 * bounded memory, with the rest in temporary files until this is closed. For one thread at a time.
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
    boolean currentless = !readings.has(Quantity.CURRENT);
    WallClock.settleOrder(readings, notes);
    Ranges.repair(readings, notes);
    RowOrder.repair(readings, notes);
    StepMarks.fromColumns(readings);
    TimeAxis.repair(readings, notes);
    if (currentless && readings.has(Quantity.CAPACITY)) {
      Counters.differentiate(readings, notes);
    } else if (currentless) {
      notes.warn("there is no current column, so the cell was taken to be at rest");
    }
    levels = Levels.of(readings);
    Gaps.mark(readings, notes);
    CurrentSign.repair(readings, levels, options.positive(), notes);
    if (!readings.hasOwnSteps()) {
      StepMarks.fromSignal(readings, levels);
    }
    if (!readings.isOwnExport()) {
      Counters.repair(readings, levels, notes);
    }
    Cycles.repair(readings, notes);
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
    try (Lines lines = Lines.open(file, options, notes, progress)) {
      TableReader.read(lines, options, readings, notes);
      return new CyclerFile(file, readings, options, notes);
    } catch (IOException e) {
      readings.close();
      throw notes.failure(e);
    } catch (RuntimeException e) {
      readings.close();
      throw e;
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
