package org.cellrig.store.internal.entries;

import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.internal.sqlite.Database;
import org.jspecify.annotations.Nullable;

/** The kinds of row in the {@code fact} table. Ordinals are stored: add new kinds at the end. */
public enum Fact {
  RUN,
  CELL,
  RECORDING_STARTED,
  RECORDING_ASSIGNED,
  RECORDING_ENDED,
  STEP_STARTED,
  STEP_ENDED,
  GAP,
  CHECKUP_ENDED,
  EVENT,
  REFIT,
  TAKEOVER,
  CELL_DESCRIBED,
  NOTE,
  CHANGE;

  private record Pointer(long id, Fact kind, long key1, long key2) {}

  void note(Database db, long key1, @Nullable Number key2) {
    db.update("INSERT INTO fact (kind, key1, key2) VALUES (?, ?, ?)", ordinal(), key1, key2);
  }

  /** Notes the row that has just been inserted. */
  void noteInserted(Database db) {
    db.update("INSERT INTO fact (kind, key1) VALUES (?, last_insert_rowid())", ordinal());
  }

  public static List<Numbered<Entry>> after(Database db, long number, int limit) {
    return db
        .list(
            "SELECT * FROM fact WHERE id > ? ORDER BY id LIMIT ?",
            row -> new Pointer(row.whole(), values()[row.integer()], row.whole(), row.whole()),
            number,
            limit)
        .stream()
        .map(at -> new Numbered<>(at.id(), at.kind().loadIfThere(db, at.key1(), at.key2())))
        .toList();
  }

  /**
   * A row that an edit has removed reads as the end of no recording, so that no number is missing.
   */
  private Entry loadIfThere(Database db, long key1, long key2) {
    try {
      return load(db, key1, key2);
    } catch (NoSuchElementException removed) {
      return new Entry.RecordingEnded(0, null);
    }
  }

  private Entry load(Database db, long key1, long key2) {
    return switch (this) {
      case RUN -> EntryRows.run(db, key1);
      case CELL -> row(db, "cell", EntryRows::cell, key1);
      case RECORDING_STARTED, RECORDING_ENDED -> recording(db, key1);
      case RECORDING_ASSIGNED -> new Entry.RecordingAssigned(key1, (int) key2);
      case STEP_STARTED, STEP_ENDED -> step(db, key1, key2);
      case GAP -> row(db, "gap", EntryRows::gap, key1);
      case CHECKUP_ENDED ->
          db.first(
                  "SELECT cell, number, cycle, bench_time_s FROM checkup WHERE id = ?",
                  r -> new Entry.CheckupEnded(r.text(), r.integer(), r.integer(), r.real()),
                  key1)
              .orElseThrow();
      case EVENT -> row(db, "event", EntryRows::event, key1).value();
      case CELL_DESCRIBED -> EntryRows.described(db, key1);
      case NOTE -> row(db, "note", EntryRows::note, key1);
      case CHANGE -> row(db, "change", EntryRows::change, key1);
      case REFIT ->
          db.first(EntryRows.REFITS + "WHERE id = ?", EntryRows::refit, key1).orElseThrow();
      case TAKEOVER ->
          db.first(
                  "SELECT * FROM takeover WHERE recording = ? AND seq = ?",
                  EntryRows::takeover,
                  key1,
                  key2)
              .orElseThrow();
    };
  }

  private static <T> T row(Database db, String table, Database.Mapper<T> mapper, long id) {
    return db.first("SELECT * FROM " + table + " WHERE id = ?", mapper, id).orElseThrow();
  }

  private Entry recording(Database db, long id) {
    StoredRecording r =
        db.first(StoredRows.RECORDINGS + "WHERE id = ?", StoredRows::recording, id).orElseThrow();
    return this == RECORDING_ENDED
        ? new Entry.RecordingEnded(id, r.spoiled())
        : new Entry.RecordingStarted(
            id, r.cell(), r.name(), r.checkup(), r.temperatureC(), r.benchTimeS());
  }

  private Entry step(Database db, long recording, long step) {
    String sql = StoredRows.STEPS + "WHERE recording = ? AND step = ?";
    StoredStep s = db.first(sql, StoredRows::step, recording, step).orElseThrow();
    String reason = Objects.requireNonNullElse(s.endReason(), "");
    return this == STEP_ENDED
        ? new Entry.StepEnded(recording, s.step(), s.endS(), s.chargeAh(), reason)
        : new Entry.StepStarted(
            recording, s.step(), s.cycle(), s.instruction(), s.startS(), s.firstSeq());
  }
}
