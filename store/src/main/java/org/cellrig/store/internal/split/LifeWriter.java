package org.cellrig.store.internal.split;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.cellrig.store.Import;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.Summary;
import org.cellrig.store.internal.entries.Transaction;
import org.cellrig.store.internal.imports.ImportWarnings;
import org.cellrig.store.internal.imports.ImportedRecordings;
import org.cellrig.store.internal.imports.RowCopier;
import org.cellrig.store.internal.life.CheckupFinder;
import org.cellrig.store.internal.life.Export;
import org.cellrig.store.internal.life.Life;
import org.cellrig.store.internal.life.Span;
import org.cellrig.store.internal.life.SplitOptions;
import org.cellrig.store.internal.sqlite.Row;
import org.jspecify.annotations.Nullable;

/**
 * Brings a cell's stored life up to its exports, within one transaction. Recordings stay as far as
 * they agree with how the longer life is cut, and only the rows after them are written.
 */
final class LifeWriter {
  /** The rows from {@code firstRow} on that a span's recording still lacks. */
  private record Pending(long recording, long recordingFirstRow, long firstRow, Span span) {}

  private final Transaction writes;
  private final ImportedRecordings recordings;
  private final StoredLife stored;
  private final String cell;
  private final ExportFiles files;
  private final List<String> warnings;
  private final List<Export> before;
  private final Life life;

  LifeWriter(Transaction writes, String cell, ExportFiles files, List<String> warnings) {
    this.writes = writes;
    this.cell = cell;
    this.files = files;
    this.warnings = warnings;
    recordings = new ImportedRecordings(writes);
    stored = new StoredLife(writes.database(), cell);
    before = stored.exports();
    life = new Life(Life.inOrder(merged()));
  }

  /** The stored exports, each replaced by a longer one of its test if there is one, and the new. */
  private List<Export> merged() {
    Map<String, Export> byHash = new LinkedHashMap<>();
    for (Export old : before) {
      Export now =
          files.longest().stream()
              .filter(
                  it ->
                      it.export().hash().equals(old.hash()) || it.continues().contains(old.hash()))
              .map(ExportFiles.Surveyed::export)
              .findFirst()
              .orElse(old);
      byHash.put(now.hash(), now);
    }
    files.longest().stream()
        .map(ExportFiles.Surveyed::export)
        .filter(it -> before.stream().noneMatch(old -> isStartOf(it, old)))
        .forEach(it -> byHash.putIfAbsent(it.hash(), it));
    return List.copyOf(byHash.values());
  }

  /** Whether a file is an earlier export of a test that is stored already. */
  private static boolean isStartOf(Export shorter, Export longer) {
    return shorter.rows() < longer.rows()
        && shorter.steps().size() > 2
        && shorter.firstS() == longer.firstS()
        && Objects.equals(shorter.startedAt(), longer.startedAt())
        && longer.agreesWith(shorter.steps());
  }

  List<Import.Outcome> write(SplitOptions options, double temperatureC, DoubleConsumer progress) {
    List<Life.Placed> placed = life.files();
    int atHand = placed.size();
    while (atHand > 0 && files.withHash(placed.get(atHand - 1).export().hash()).isPresent()) {
      atHand--;
    }
    long freeRow = atHand == 0 ? 0 : placed.get(atHand - 1).endRow();
    long sameRows = sameRows();
    if (sameRows < freeRow) {
      throw new DataFileException(
          life.fileAt(sameRows).export().name()
              + ": it has rows from before the end of "
              + placed.get(atHand - 1).export().name()
              + ", which is stored already. Import them together, with every later file of "
              + cell);
    }
    replaceWholeFiles();
    List<Span> spans = CheckupFinder.split(life, options);
    if (options.namesCheckups() && spans.stream().allMatch(it -> it.checkup() == null)) {
      throw SplitImport.nothingNamed(life, spans);
    }
    List<Pending> pending = reconcile(spans, freeRow, sameRows, temperatureC);
    Map<String, Integer> added = new HashMap<>();
    double rows = placed.get(placed.size() - 1).endRow() - freeRow;
    for (Life.Placed file : placed.subList(atHand, placed.size())) {
      added.put(
          file.export().hash(),
          copy(
              file,
              pending,
              part ->
                  progress.accept(
                      (file.firstRow() - freeRow + part * file.export().rows()) / rows)));
    }
    stored.spans().stream()
        .filter(it -> it.firstRow() >= freeRow)
        .forEach(
            it ->
                spans.stream()
                    .filter(
                        span -> span.firstRow() <= it.firstRow() && it.firstRow() < span.endRow())
                    .forEach(span -> end(it, span)));
    stored.replaceExports(
        atHand, placed.subList(atHand, placed.size()).stream().map(Life.Placed::export).toList());
    writes.aged(cell);
    return files.all().stream().map(file -> outcome(file, added)).toList();
  }

  /** How many rows, from the life's first, are the ones that were stored under their numbers. */
  private long sameRows() {
    long rows = 0;
    for (int k = 0; k < before.size() && k < life.files().size(); k++) {
      Export old = before.get(k);
      Export now = life.files().get(k).export();
      boolean same = now.hash().equals(old.hash());
      boolean longer =
          files.withHash(now.hash()).filter(it -> it.continues().contains(old.hash())).isPresent();
      rows += (same || longer) && now.agreesWith(old.steps()) ? old.rows() : 0;
      if (!same || !now.agreesWith(old.steps())) {
        break;
      }
    }
    return rows;
  }

  /** Takes out what an import without splitting made of the same files. */
  private void replaceWholeFiles() {
    for (StoredRecording whole : recordings.wholeFiles(cell)) {
      String hash = Objects.requireNonNull(whole.source()).hash();
      if (files.all().stream()
          .anyMatch(it -> it.export().hash().equals(hash) || it.continues().contains(hash))) {
        warnings.add(
            "recording "
                + whole.id()
                + " held "
                + whole.name()
                + " in one piece, and has been replaced");
        recordings.discard(whole.id()).ifPresent(warnings::add);
      }
    }
  }

  /**
   * Keeps, lengthens, takes out and starts recordings, so that they will be these spans.
   *
   * @param freeRow the first row whose file is at hand; the recordings before it stay as they are
   */
  private List<Pending> reconcile(
      List<Span> spans, long freeRow, long sameRows, double temperatureC) {
    List<StoredLife.StoredSpan> old = stored.spans();
    Map<Integer, Integer> numbers = new HashMap<>();
    List<Pending> pending = new ArrayList<>();
    long row = freeRow;
    for (Span span : spans) {
      long firstRow = Math.max(row, span.firstRow());
      StoredLife.StoredSpan kept =
          pending.isEmpty() ? match(old, span, firstRow, freeRow, sameRows) : null;
      for (StoredLife.StoredSpan it : old) {
        boolean stays = it.firstRow() < freeRow || it.equals(kept);
        if (stays
            && it.checkup() != null
            && span.checkup() != null
            && it.firstRow() < span.endRow()
            && it.endRow() > span.firstRow()) {
          numbers.put(span.checkup(), it.checkup());
        }
      }
      firstRow = kept == null ? firstRow : Math.max(firstRow, kept.endRow());
      if (firstRow < span.endRow()) {
        if (pending.isEmpty()) {
          discardFrom(old, firstRow);
        }
        Integer checkup =
            span.checkup() == null
                ? null
                : numbers.computeIfAbsent(span.checkup(), n -> recordings.nextCheckup(cell));
        long recording =
            kept != null ? kept.recording() : recordings.start(cell, "", checkup, temperatureC);
        if (kept == null) {
          stored.saveSpan(
              recording,
              new Span(
                  firstRow,
                  span.endRow(),
                  span.checkup(),
                  span.cycle(),
                  span.lastCycle(),
                  span.startS()));
        }
        pending.add(
            new Pending(recording, kept == null ? firstRow : kept.firstRow(), firstRow, span));
      }
      row = Math.max(firstRow, span.endRow());
    }
    return pending;
  }

  /** The stored recording that is this span from a row on, or its first part. */
  private static StoredLife.@Nullable StoredSpan match(
      List<StoredLife.StoredSpan> old, Span span, long row, long freeRow, long sameRows) {
    for (StoredLife.StoredSpan it : old) {
      boolean alike = it.isCheckup() == (span.checkup() != null);
      boolean reachesIn =
          it.firstRow() < freeRow
              && (it.endRow() > row || (it.endRow() == row && span.firstRow() < row));
      if (reachesIn
          ? alike || it.endRow() > row
          : alike && it.firstRow() == row && it.endRow() <= Math.min(span.endRow(), sameRows)) {
        return it;
      }
    }
    return null;
  }

  private void discardFrom(List<StoredLife.StoredSpan> old, long row) {
    List<StoredLife.StoredSpan> gone = old.stream().filter(it -> it.firstRow() >= row).toList();
    gone.forEach(it -> recordings.discard(it.recording()).ifPresent(warnings::add));
    if (gone.stream().anyMatch(StoredLife.StoredSpan::isCheckup)) {
      warnings.add(
          "the checkups of "
              + cell
              + " from number "
              + recordings.nextCheckup(cell)
              + " on lie otherwise than in the earlier import, and have been cut anew");
    }
  }

  /** Returns how many of the file's rows are new. */
  private int copy(Life.Placed file, List<Pending> pending, DoubleConsumer progress) {
    List<RowCopier.Stretch> stretches = new ArrayList<>();
    int rows = 0;
    for (Pending it : pending) {
      int from = (int) Math.min(file.export().rows(), Math.max(0, it.firstRow() - file.firstRow()));
      int to = (int) Math.max(0, Math.min(file.endRow(), it.span().endRow()) - file.firstRow());
      if (from < to) {
        stretches.add(
            new RowCopier.Stretch(
                it.recording(),
                from,
                to,
                file.offsetS() - life.fileAt(it.recordingFirstRow()).offsetS()));
        rows += to - from;
      }
    }
    if (rows > 0) {
      RowCopier.copy(
          writes,
          files.rows(files.withHash(file.export().hash()).orElseThrow()),
          stretches,
          step -> {},
          progress);
    }
    writes.flush();
    return rows;
  }

  private void end(StoredLife.StoredSpan recording, Span span) {
    Life.Placed file = life.fileAt(recording.firstRow());
    Export export = file.export();
    Summary summary = files.withHash(export.hash()).orElseThrow().summary();
    double firstS =
        writes
            .database()
            .first("SELECT first_s FROM recording WHERE id = ?", Row::real, recording.recording())
            .orElseThrow();
    Instant startedAt =
        export.startedAt() == null
            ? null
            : export.startedAt().plusMillis(Math.round(1000 * (firstS - export.firstS())));
    String cycles =
        span.lastCycle() > span.cycle()
            ? "cycles " + span.cycle() + "-" + span.lastCycle()
            : "cycle " + span.cycle();
    List<String> own = recording.firstRow() == file.firstRow() ? summary.warnings() : List.of();
    recordings.end(
        recording.recording(),
        export.name() + ", " + cycles,
        new StoredRecording.Source(export.hash(), summary.format(), startedAt, own));
  }

  private Import.Outcome outcome(ExportFiles.Surveyed file, Map<String, Integer> added) {
    String hash = file.export().hash();
    int rows = Objects.requireNonNullElse(added.remove(hash), 0);
    List<StoredRecording> same = recordings.withHash(hash);
    List<String> own = new ArrayList<>(rows > 0 ? file.summary().warnings() : List.of());
    same.stream()
        .filter(it -> rows > 0 && !it.cell().equals(cell))
        .findFirst()
        .map(ImportWarnings::twin)
        .ifPresent(own::add);
    long first =
        same.stream()
            .filter(it -> it.cell().equals(cell))
            .mapToLong(StoredRecording::id)
            .findFirst()
            .orElse(0);
    return new Import.Outcome(
        file.summary().file(),
        cell,
        null,
        first,
        rows > 0,
        file.summary().format(),
        file.summary().rows(),
        own,
        rows);
  }
}
