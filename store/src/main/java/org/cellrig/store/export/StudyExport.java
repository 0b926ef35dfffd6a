package org.cellrig.store.export;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.tables.Csv;

/** Writes a study's samples and summaries as CSV. */
public final class StudyExport {
  private static final int LONGEST_NAME = 40;

  private final StudyReader study;
  private final List<String> cells;
  private final List<StoredRecording> recordings;
  private final Destination destination;

  public StudyExport(StudyReader study, List<String> cells, Destination destination) {
    this.study = study;
    this.cells = List.copyOf(cells);
    this.destination = destination;
    recordings =
        study.recordings().stream()
            .filter(it -> it.samples() > 0 && cells.contains(it.cell()))
            .toList();
  }

  /** A Battery Data Format file for each recording, and a manifest that imports them again. */
  public void samples(Path folder, DoubleConsumer progress) {
    destination.write(
        folder.resolve("manifest.csv"),
        out -> {
          Csv manifest =
              Csv.forSpreadsheet(
                  out,
                  names(),
                  "file",
                  "cell",
                  "checkup",
                  "temperature_degC",
                  "recording",
                  "name",
                  "spoiled");
          // A spoiled recording is given no checkup, so that it stays out of fits once imported.
          recordings.forEach(
              it ->
                  manifest.row(
                      fileName(it),
                      it.cell(),
                      it.spoiled() == null ? it.checkup() : null,
                      it.temperatureC(),
                      it.id(),
                      it.name(),
                      it.spoiled()));
        });
    forEach(
        progress,
        it ->
            destination.write(folder.resolve(fileName(it)), out -> BdfFile.write(study, it, out)));
  }

  /** A row for each cycle of each recording. */
  public void cycles(Path file, DoubleConsumer progress) {
    destination.write(
        file,
        out -> {
          Csv table = Csv.forSpreadsheet(out, names(), CycleRows.HEADINGS.toArray(String[]::new));
          forEach(progress, recording -> CycleRows.write(study, recording, table));
        });
  }

  /** A row for each checkup. Returns what could not be worked out, and why. */
  public List<String> checkups(Path file) {
    List<String> warnings = new ArrayList<>();
    destination.write(
        file,
        out -> {
          Csv table = Csv.forSpreadsheet(out, cells, CheckupRows.HEADINGS.toArray(String[]::new));
          warnings.addAll(CheckupRows.write(study, cells, table));
        });
    return warnings;
  }

  private List<String> names() {
    return recordings.stream().map(it -> it.cell() + it.name()).toList();
  }

  private void forEach(DoubleConsumer progress, Consumer<StoredRecording> action) {
    double total = recordings.stream().mapToDouble(StoredRecording::samples).sum();
    double done = 0;
    for (StoredRecording recording : recordings) {
      action.accept(recording);
      done += recording.samples();
      progress.accept(done / total);
    }
  }

  /** A name that any file system takes. The recording's id keeps it apart from all others. */
  private static String fileName(StoredRecording recording) {
    String stem = recording.name().replaceFirst("(\\.(bdf|csv|gz|txt|xlsx|mpt))+$", "");
    return safe(recording.cell()) + "__" + recording.id() + "_" + safe(stem) + ".bdf.csv";
  }

  private static String safe(String name) {
    String plain = name.replaceAll("[^A-Za-z0-9-]+|^-", "_");
    return plain.substring(0, Math.min(LONGEST_NAME, plain.length()));
  }
}
