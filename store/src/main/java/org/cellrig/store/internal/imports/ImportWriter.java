package org.cellrig.store.internal.imports;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.cellrig.store.Import;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.Summary;
import org.cellrig.store.internal.entries.StoredRows;
import org.cellrig.store.internal.entries.Transaction;
import org.cellrig.store.internal.life.Export;
import org.cellrig.store.internal.life.LifeHint;
import org.cellrig.store.internal.sqlite.Row;
import org.jspecify.annotations.Nullable;

/**
 * Writes whole files as recordings within one transaction, so that a cell holds no sample twice.
 */
final class ImportWriter {
  private final Transaction writes;
  private final ImportedRecordings recordings;
  private final boolean checkupIsOpen;
  private final List<String> lives = new ArrayList<>();

  /** What was imported before this transaction, by cell and fingerprint. */
  private final Map<String, Map<String, StoredRecording>> earlier = new HashMap<>();

  /** If the checkup is open, nobody has stated it, and a file may take that of one it continues. */
  ImportWriter(Transaction writes, boolean checkupIsOpen) {
    this.writes = writes;
    this.recordings = new ImportedRecordings(writes);
    this.checkupIsOpen = checkupIsOpen;
  }

  /** The files that went into one checkup, though they hold too many cycles for one. */
  List<String> lives() {
    return lives;
  }

  Import.Outcome store(Manifest.Item item, CyclerFile file, DoubleConsumer progress) {
    Summary summary = file.summary();
    String hash = file.fingerprint();
    List<StoredRecording> twins = recordings.withHash(hash);
    return twins.stream()
        .filter(twin -> twin.cell().equals(item.cell()))
        .findFirst()
        .map(
            twin ->
                new Import.Outcome(
                    summary.file(),
                    item.cell(),
                    twin.checkup(),
                    twin.id(),
                    false,
                    summary.format(),
                    summary.rows(),
                    List.of()))
        .orElseGet(() -> add(item, file, hash, twins, progress));
  }

  private Import.Outcome add(
      Manifest.Item item,
      CyclerFile file,
      String hash,
      List<StoredRecording> twins,
      DoubleConsumer progress) {
    Summary summary = file.summary();
    List<String> warnings = new ArrayList<>(summary.warnings());
    refuseToContinueSplit(item, file);
    twins.stream().findFirst().map(ImportWarnings::twin).ifPresent(warnings::add);
    StoredRecording start = firstPart(item, file, warnings);
    Integer checkup = start == null ? item.checkup() : start.checkup();
    double celsius =
        start != null && Double.isNaN(item.temperatureC())
            ? start.temperatureC()
            : item.temperatureC();
    boolean goesOn =
        start != null
            && Double.compare(celsius, start.temperatureC()) == 0
            && readAlike(start, file);
    String name = String.valueOf(item.file().getFileName());
    int stored = 0;
    long id;
    if (start != null && goesOn) {
      id = start.id();
      stored = (int) start.samples();
      warnings.add(begins(start) + ", which it replaces: only the new rows were added");
    } else {
      if (start != null) {
        replace(start, warnings);
      }
      id = recordings.start(item.cell(), name, checkup, celsius);
    }
    Optional<ImportAnalysis> analysis =
        ImportAnalysis.start(
            id, name, new Manifest.Item(item.file(), item.cell(), checkup, celsius), file);
    LifeHint hint = new LifeHint();
    RowCopier.copy(
        writes,
        file,
        List.of(new RowCopier.Stretch(id, stored, summary.rows(), 0)),
        hint,
        progress);
    recordings.end(
        id,
        name,
        new StoredRecording.Source(hash, summary.format(), summary.startedAt(), warnings));
    analysis.flatMap(ImportAnalysis::result).ifPresent(it -> it.cache(writes));
    if (checkup != null && hint.looksLikeALife()) {
      lives.add(summary.file());
    }
    return new Import.Outcome(
        summary.file(),
        item.cell(),
        checkup,
        id,
        true,
        summary.format(),
        summary.rows(),
        warnings,
        summary.rows() - stored);
  }

  private void refuseToContinueSplit(Manifest.Item item, CyclerFile file) {
    List<String> split =
        writes.database().list("SELECT hash FROM export WHERE cell = ?", Row::text, item.cell());
    if (!split.isEmpty() && !file.continued(split).isEmpty()) {
      throw new DataFileException(
          item.file()
              + ": it goes on from an export that was split into checkups. Import it with --split too");
    }
  }

  /** The longest earlier export of the same test. Any shorter ones are taken out. */
  private @Nullable StoredRecording firstPart(
      Manifest.Item item, CyclerFile file, List<String> warnings) {
    Map<String, StoredRecording> known = earlier.computeIfAbsent(item.cell(), this::byFingerprint);
    StoredRecording longest = null;
    for (String fingerprint : file.continued(known.keySet())) {
      StoredRecording part = Objects.requireNonNull(known.get(fingerprint));
      if (checkupIsOpen || Objects.equals(part.checkup(), item.checkup())) {
        known.remove(fingerprint);
        if (longest != null) {
          replace(longest, warnings);
        }
        longest = part;
      } else {
        warnings.add(begins(part) + ", which is of another checkup and was kept");
      }
    }
    return longest;
  }

  private Map<String, StoredRecording> byFingerprint(String cell) {
    Map<String, StoredRecording> known = new HashMap<>();
    recordings
        .wholeFiles(cell)
        .forEach(it -> known.put(Objects.requireNonNull(it.source()).hash(), it));
    return known;
  }

  private void replace(StoredRecording part, List<String> warnings) {
    warnings.add(begins(part) + ", which it replaces");
    recordings.discard(part.id()).ifPresent(warnings::add);
  }

  private static String begins(StoredRecording part) {
    return "it begins with the " + part.samples() + " samples of recording " + part.id();
  }

  private boolean readAlike(StoredRecording part, CyclerFile file) {
    List<Export.Step> stored =
        writes
            .database()
            .list(
                StoredRows.STEPS + "WHERE recording = ? ORDER BY step", StoredRows::step, part.id())
            .stream()
            .map(
                s ->
                    new Export.Step(
                        (int) s.firstSeq(),
                        s.cycle(),
                        s.cyclerStep(),
                        s.startS(),
                        s.endS(),
                        s.chargeAh(),
                        Double.NaN,
                        false))
            .toList();
    return Export.of(part.name(), file).agreesWith(stored);
  }
}
