package org.cellrig.store.internal.split;

import java.util.List;
import org.cellrig.store.internal.life.Export;
import org.cellrig.store.internal.life.Span;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;
import org.jspecify.annotations.Nullable;

/** What a study holds of a cell's split exports; see exports.sql. */
final class StoredLife {
  /**
   * A recording that was cut from them.
   *
   * @param isCheckup as it was found; an edit may have made it something else since
   */
  record StoredSpan(
      long recording, long firstRow, long endRow, boolean isCheckup, @Nullable Integer checkup) {}

  private final Database db;
  private final String cell;

  StoredLife(Database db, String cell) {
    this.db = db;
    this.cell = cell;
  }

  List<Export> exports() {
    return db.list("SELECT id FROM export WHERE cell = ? ORDER BY id", Row::whole, cell).stream()
        .map(this::export)
        .toList();
  }

  private Export export(long id) {
    List<Export.Step> steps =
        db.list(
            "SELECT first_row, cycle, cycler_step, start_s, end_s, charge_ah, end_v, gap FROM export_step WHERE export = ? ORDER BY first_row",
            row ->
                new Export.Step(
                    row.integer(),
                    row.integer(),
                    row.optionalInteger(),
                    row.real(),
                    row.real(),
                    row.real(),
                    row.real(),
                    row.flag()),
            id);
    return db.first(
            "SELECT name, hash, started_at, rows, first_s, last_s FROM export WHERE id = ?",
            row ->
                new Export(
                    row.text(),
                    row.text(),
                    row.optionalInstant(),
                    row.integer(),
                    row.real(),
                    row.real(),
                    steps),
            id)
        .orElseThrow();
  }

  List<StoredSpan> spans() {
    return db.list(
        "SELECT id, first_row, first_row + samples, is_checkup, checkup FROM span JOIN recording ON id = recording WHERE cell = ? ORDER BY first_row",
        row ->
            new StoredSpan(
                row.whole(), row.whole(), row.whole(), row.flag(), row.optionalInteger()),
        cell);
  }

  /** Keeps the first so many exports, and puts these after them. */
  void replaceExports(int kept, List<Export> others) {
    for (long id :
        db.list(
            "SELECT id FROM export WHERE cell = ? ORDER BY id LIMIT -1 OFFSET ?",
            Row::whole,
            cell,
            kept)) {
      db.update("DELETE FROM export_step WHERE export = ?", id);
      db.update("DELETE FROM export WHERE id = ?", id);
    }
    for (Export e : others) {
      // The steps of a removed cell's exports stay, for the sake of undoing it.
      long id = db.number("SELECT max(export) FROM export_step") + 1;
      db.update(
          "INSERT INTO export VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
          id,
          cell,
          e.name(),
          e.hash(),
          e.startedAt(),
          e.rows(),
          e.firstS(),
          e.lastS());
      for (Export.Step s : e.steps()) {
        db.update(
            "INSERT INTO export_step VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            id,
            s.firstRow(),
            s.cycle(),
            s.cyclerStep(),
            s.startS(),
            s.endS(),
            s.chargeAh(),
            s.endV(),
            s.gap());
      }
    }
  }

  void saveSpan(long recording, Span span) {
    db.update(
        "REPLACE INTO span VALUES (?, ?, ?, ?, ?)",
        recording,
        span.firstRow(),
        span.checkup() != null,
        span.cycle(),
        span.startS());
  }
}
