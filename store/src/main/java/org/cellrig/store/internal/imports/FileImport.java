package org.cellrig.store.internal.imports;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.cellrig.store.Import;
import org.cellrig.store.StudyReader;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.internal.entries.Transaction;

/** Stores cycler files in a study, each as one recording: all of them, or none. */
public final class FileImport {
  /** The share of a file's time that goes on reading it, for the progress bar. */
  private static final double READING = 0.3;

  private final ReadOptions options;
  private final CellFacts facts;
  private final DoubleConsumer progress;
  private double readShare;
  private double writtenShare;

  public FileImport(ReadOptions options, CellFacts facts, DoubleConsumer progress) {
    this.options = options;
    this.facts = facts;
    this.progress = progress;
  }

  /**
   * Stores the files, and measures their cells' checkups.
   *
   * @param next whether they are one cell's checkup after its last, whatever the items state
   */
  public Import.Result run(Path database, List<Manifest.Item> items, boolean next) {
    readShare = 0;
    writtenShare = 0;
    try (ReadAhead files =
        new ReadAhead(
            items.stream().map(Manifest.Item::file).toList(), options, part -> show(part, 0))) {
      return run(database, items, files, next);
    }
  }

  private Import.Result run(
      Path database, List<Manifest.Item> items, ReadAhead read, boolean next) {
    return ImportTarget.write(
        database,
        study -> {
          List<String> warnings = new ArrayList<>();
          List<Import.Outcome> files =
              study.transaction(writes -> store(writes, items, read, next, warnings));
          List<String> cells = files.stream().map(Import.Outcome::cell).distinct().toList();
          cells.forEach(cell -> ImportWarnings.measure(study, cell).ifPresent(warnings::add));
          try (StudyReader reader = StudyReader.open(study.file())) {
            return new Import.Result(
                files,
                reader.checkups().stream().filter(it -> cells.contains(it.cell())).toList(),
                warnings);
          }
        });
  }

  private List<Import.Outcome> store(
      Transaction writes,
      List<Manifest.Item> items,
      ReadAhead read,
      boolean next,
      List<String> warnings) {
    ImportedRecordings recordings = new ImportedRecordings(writes);
    items.stream()
        .map(Manifest.Item::cell)
        .distinct()
        .forEach(cell -> recordings.describe(cell, facts));
    int nextCheckup = items.isEmpty() ? 0 : recordings.nextCheckup(items.get(0).cell());
    ImportWriter writer = new ImportWriter(writes, next);
    double totalBytes = items.stream().mapToDouble(it -> bytes(it.file())).sum();
    List<Import.Outcome> outcomes = new ArrayList<>();
    double done = 0;
    for (Manifest.Item item : items) {
      double start = done;
      double share = bytes(item.file()) / totalBytes;
      DoubleConsumer writing = part -> show(0, start + share * part);
      Manifest.Item placed =
          next
              ? new Manifest.Item(item.file(), item.cell(), nextCheckup, item.temperatureC())
              : item;
      try (CyclerFile file = read.next()) {
        outcomes.add(writer.store(placed, file, writing));
      }
      done += share;
    }
    List<String> lives = writer.lives();
    if (!lives.isEmpty()) {
      warnings.add(
          lives.get(0)
              + (lives.size() > 1 ? ", like " + (lives.size() - 1) + " more," : "")
              + " looks like a cell's whole life, and was stored as one checkup. To find the checkups"
              + " in it, import it again with --split");
    }
    outcomes.forEach(it -> writes.aged(it.cell()));
    return outcomes;
  }

  /** Reading and writing report from two threads. */
  private synchronized void show(double read, double written) {
    readShare = Math.max(readShare, read);
    writtenShare = Math.max(writtenShare, written);
    progress.accept(READING * readShare + (1 - READING) * writtenShare);
  }

  /** Never 0, so that it can be a file's share of the work. */
  public static double bytes(Path file) {
    try {
      return 1.0 + Files.size(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
