package org.cellrig.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.internal.checkups.CheckupAnalysis;
import org.cellrig.store.internal.entries.StudyWriter;
import org.cellrig.store.internal.imports.ImportTarget;
import org.cellrig.store.internal.imports.ImportWriter;
import org.jspecify.annotations.Nullable;

/** Stores cycler files in a study: all of them, or none. */
public final class Import {
  /** The share of a file's time that goes on reading it, for the progress bar. */
  private static final double READING = 0.3;

  private final ReadOptions options;
  private final DoubleConsumer progress;

  /**
   * What became of a file.
   *
   * @param added false if the cell had these samples already, in the recording and checkup named
   */
  public record Outcome(
      String file,
      String cell,
      @Nullable Integer checkup,
      long recording,
      boolean added,
      String format,
      int rows,
      List<String> warnings) {}

  /** The files, and the checkups of their cells. */
  public record Result(List<Outcome> files, List<StoredCheckup> checkups, List<String> warnings) {}

  /** An import that tells what fraction of it is done. */
  public Import(ReadOptions options, DoubleConsumer progress) {
    this.options = options;
    this.progress = progress;
  }

  /** Stores the files in the checkups that the items state. */
  public Result into(Path database, List<Manifest.Item> items) {
    return ImportTarget.write(database, study -> run(study, items, false));
  }

  /** Stores the files of one cell as the checkup after its last, whatever the items state. */
  public Result asNextCheckup(Path database, List<Manifest.Item> items) {
    return ImportTarget.write(database, study -> run(study, items, true));
  }

  private Result run(StudyWriter study, List<Manifest.Item> items, boolean next) {
    try (StudyReader reader = StudyReader.open(study.file())) {
      List<StoredRecording> before = reader.recordings();
      List<Manifest.Item> placed = next ? inNextCheckup(items, before) : items;
      List<Outcome> files =
          study.transaction(writes -> store(placed, new ImportWriter(writes, before, next)));
      List<String> cells = files.stream().map(Outcome::cell).distinct().toList();
      List<String> warnings = new ArrayList<>();
      for (String cell : cells) {
        try {
          CheckupAnalysis.measure(study, reader.connection(), cell);
        } catch (OutOfMemoryError e) {
          warnings.add(
              "the files are stored, but there was too little memory to measure the capacity of "
                  + cell
                  + ". Run the same command with more, such as JAVA_OPTS=-Xmx4g");
        }
      }
      return new Result(
          files,
          reader.checkups().stream().filter(it -> cells.contains(it.cell())).toList(),
          warnings);
    }
  }

  private static List<Manifest.Item> inNextCheckup(
      List<Manifest.Item> items, List<StoredRecording> before) {
    int next = 0;
    for (StoredRecording recording : before) {
      if (recording.checkup() != null && recording.cell().equals(items.get(0).cell())) {
        next = Math.max(next, recording.checkup() + 1);
      }
    }
    int checkup = next;
    return items.stream()
        .map(it -> new Manifest.Item(it.file(), it.cell(), checkup, it.temperatureC()))
        .toList();
  }

  private List<Outcome> store(List<Manifest.Item> items, ImportWriter writer) {
    double totalBytes = items.stream().mapToDouble(Import::bytes).sum();
    List<Outcome> outcomes = new ArrayList<>();
    double done = 0;
    for (Manifest.Item item : items) {
      double start = done;
      double share = bytes(item) / totalBytes;
      DoubleConsumer reading = part -> progress.accept(start + share * READING * part);
      DoubleConsumer writing =
          part -> progress.accept(start + share * (READING + (1 - READING) * part));
      try (CyclerFile file = CyclerFile.read(item.file(), options, reading)) {
        outcomes.add(writer.store(item, file, writing));
      }
      done += share;
    }
    return outcomes;
  }

  private static double bytes(Manifest.Item item) {
    try {
      return 1.0 + Files.size(item.file());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
