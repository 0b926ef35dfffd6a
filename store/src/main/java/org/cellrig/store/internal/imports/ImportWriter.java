package org.cellrig.store.internal.imports;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.cellrig.store.Import;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.Summary;
import org.cellrig.store.internal.entries.Transaction;

/** Writes files as recordings within one transaction, so that a cell holds no sample twice. */
public final class ImportWriter {
  private static final int PROGRESS_ROWS = 1 << 14;

  private final Transaction writes;
  private final boolean checkupIsOpen;

  /** What was imported before, by cell and fingerprint. */
  private final Map<String, Map<String, StoredRecording>> earlier = new HashMap<>();

  /** If the checkup is open, nobody has stated it, and a file may take that of one it replaces. */
  public ImportWriter(Transaction writes, List<StoredRecording> before, boolean checkupIsOpen) {
    this.writes = writes;
    this.checkupIsOpen = checkupIsOpen;
    for (StoredRecording recording : before) {
      if (recording.source() != null) {
        earlier
            .computeIfAbsent(recording.cell(), cell -> new HashMap<>())
            .put(recording.source().hash(), recording);
      }
    }
  }

  public Import.Outcome store(Manifest.Item item, CyclerFile file, DoubleConsumer progress) {
    Summary summary = file.summary();
    String hash = file.fingerprint();
    List<String> warnings = new ArrayList<>(summary.warnings());
    List<StoredRecording> twins = writes.withHash(hash);
    for (StoredRecording twin : twins) {
      if (twin.cell().equals(item.cell())) {
        return new Import.Outcome(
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
    Manifest.Item placed = replaceFirstParts(item, file, warnings);
    String name = String.valueOf(item.file().getFileName());
    long id = writes.startImport(item.cell(), name, placed.checkup(), placed.temperatureC());
    Optional<ImportAnalysis> analysis = ImportAnalysis.start(id, name, placed, file);
    appendSamples(id, file, progress);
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
    analysis.flatMap(ImportAnalysis::result).ifPresent(it -> it.cache(writes));
    return new Import.Outcome(
        summary.file(),
        item.cell(),
        placed.checkup(),
        id,
        true,
        summary.format(),
        summary.rows(),
        warnings);
  }

  /** Takes out earlier exports of the same test, all of whose samples this file has too. */
  private Manifest.Item replaceFirstParts(
      Manifest.Item item, CyclerFile file, List<String> warnings) {
    Map<String, StoredRecording> known =
        earlier.computeIfAbsent(item.cell(), cell -> new HashMap<>());
    Manifest.Item placed = item;
    for (String fingerprint : file.continued(known.keySet())) {
      StoredRecording part = Objects.requireNonNull(known.get(fingerprint));
      String begins = "it begins with the " + part.samples() + " samples of recording " + part.id();
      if (checkupIsOpen || Objects.equals(part.checkup(), item.checkup())) {
        writes.discard(part.id());
        known.remove(fingerprint);
        warnings.add(begins + ", which it replaces");
        double celsius =
            Double.isNaN(item.temperatureC()) ? part.temperatureC() : item.temperatureC();
        placed = new Manifest.Item(item.file(), item.cell(), part.checkup(), celsius);
      } else {
        warnings.add(begins + ", which is of another checkup and was kept");
      }
    }
    return placed;
  }

  private void appendSamples(long id, CyclerFile file, DoubleConsumer progress) {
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
              progress.accept(count / rows);
            }
          }
        });
  }
}
