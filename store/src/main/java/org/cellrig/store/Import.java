package org.cellrig.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.Summary;
import org.jspecify.annotations.Nullable;

/** Stores cycler files in a study: all of them, or none. */
public final class Import {
  /** The share of a file's time that goes on reading it, for the progress bar. */
  private static final double READING = 0.3;

  private static final int PROGRESS_ROWS = 1 << 14;

  private final ReadOptions options;
  private final DoubleConsumer progress;
  private double doneShare;
  private double fileShare;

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
    return run(database, items, false);
  }

  /** Stores the files of one cell as the checkup after its last, whatever the items state. */
  public Result asNextCheckup(Path database, List<Manifest.Item> items) {
    return run(database, items, true);
  }

  private Result run(Path database, List<Manifest.Item> items, boolean next) {
    return ImportTarget.write(
        database,
        study -> {
          List<Outcome> files;
          try (StudyReader before = study.reader()) {
            List<Manifest.Item> placed = next ? inNextCheckup(items, before) : items;
            files = study.transaction(writes -> storeAll(placed, writes));
          }
          List<String> warnings = measure(study);
          List<String> cells = files.stream().map(Outcome::cell).distinct().toList();
          try (StudyReader after = study.reader()) {
            return new Result(
                files,
                after.checkups().stream().filter(it -> cells.contains(it.cell())).toList(),
                warnings);
          }
        });
  }

  private static List<Manifest.Item> inNextCheckup(List<Manifest.Item> items, StudyReader study) {
    int next = 0;
    for (StoredRecording recording : study.recordings(items.get(0).cell())) {
      next = recording.checkup() == null ? next : Math.max(next, recording.checkup() + 1);
    }
    int checkup = next;
    return items.stream()
        .map(it -> new Manifest.Item(it.file(), it.cell(), checkup, it.temperatureC()))
        .toList();
  }

  /** The files are in by now, so a checkup too large to analyse must not fail the import. */
  private static List<String> measure(Study study) {
    try {
      study.measureCheckups();
      return List.of();
    } catch (OutOfMemoryError e) {
      return List.of(
          "the files are stored, but a checkup is too large to measure in this much memory. Import"
              + " it again with more, such as JAVA_OPTS=-Xmx4g");
    }
  }

  private List<Outcome> storeAll(List<Manifest.Item> items, Transaction writes) {
    double totalBytes = items.stream().mapToDouble(Import::bytes).sum();
    List<Outcome> outcomes = new ArrayList<>();
    doneShare = 0;
    for (Manifest.Item item : items) {
      fileShare = bytes(item) / totalBytes;
      try (CyclerFile file = CyclerFile.read(item.file(), options, done -> show(READING * done))) {
        outcomes.add(store(item, file, writes));
      }
      doneShare += fileShare;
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

  private void show(double ofFile) {
    progress.accept(doneShare + fileShare * ofFile);
  }

  private Outcome store(Manifest.Item item, CyclerFile file, Transaction writes) {
    Summary summary = file.summary();
    String hash = file.fingerprint();
    List<String> warnings = new ArrayList<>(summary.warnings());
    List<StoredRecording> twins = writes.withHash(hash);
    for (StoredRecording twin : twins) {
      if (twin.cell().equals(item.cell())) {
        return new Outcome(
            summary.file(),
            item.cell(),
            twin.checkup(),
            twin.id(),
            false,
            summary.format(),
            summary.rows(),
            List.of());
      }
    }
    if (!twins.isEmpty()) {
      warnings.add(
          "another cell has the same samples, in recording "
              + twins.get(0).id()
              + "; validating one on the other would flatter the model");
    }
    String name = String.valueOf(item.file().getFileName());
    long id = writes.startImport(item.cell(), name, item.checkup(), item.temperatureC());
    appendSamples(id, file, writes);
    file.forEachStep(
        step ->
            writes.addStep(
                new StoredStep(
                    id,
                    step.number(),
                    step.cycle(),
                    step.cyclerStep(),
                    step.instruction(),
                    step.startS(),
                    step.endS(),
                    step.firstRow(),
                    step.chargeAh(),
                    step.endReason())));
    writes.endImport(
        id, new StoredRecording.Source(hash, summary.format(), summary.startedAt(), warnings));
    return new Outcome(
        summary.file(),
        item.cell(),
        item.checkup(),
        id,
        true,
        summary.format(),
        summary.rows(),
        warnings);
  }

  private void appendSamples(long id, CyclerFile file, Transaction writes) {
    double rows = file.summary().rows();
    file.forEach(
        new Consumer<>() {
          private long count;
          private double lastS;

          @Override
          public void accept(Sample sample) {
            writes.append(id, sample);
            if (sample.afterGap()) {
              writes.write(new Entry.Gap(id, lastS, sample.timeS(), "not in the file"));
            }
            lastS = sample.timeS();
            if (++count % PROGRESS_ROWS == 0) {
              show(READING + (1 - READING) * count / rows);
            }
          }
        });
  }
}
