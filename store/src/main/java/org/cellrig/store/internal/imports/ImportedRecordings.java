package org.cellrig.store.internal.imports;

import java.util.List;
import java.util.Optional;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.internal.entries.Fact;
import org.cellrig.store.internal.entries.StoredRows;
import org.cellrig.store.internal.entries.Transaction;
import org.cellrig.store.internal.sqlite.Database;
import org.jspecify.annotations.Nullable;

/** Adds, ends and takes back the recordings of imported files, within one transaction. */
public final class ImportedRecordings {
  private final Transaction writes;
  private final Database db;

  public ImportedRecordings(Transaction writes) {
    this.writes = writes;
    db = writes.database();
  }

  /** The recordings whose file had this content. */
  public List<StoredRecording> withHash(String hash) {
    return db.list(
        StoredRows.RECORDINGS + "WHERE source_hash = ? ORDER BY id", StoredRows::recording, hash);
  }

  /** A cell's recordings that are each a whole file, and not a span of one. */
  public List<StoredRecording> wholeFiles(String cell) {
    return db.list(
        StoredRows.RECORDINGS
            + "WHERE cell = ? AND source_hash IS NOT NULL AND id NOT IN (SELECT recording FROM span) ORDER BY id",
        StoredRows::recording,
        cell);
  }

  /** The number after the cell's last checkup. */
  public int nextCheckup(String cell) {
    return (int) db.number("SELECT max(checkup) + 1 FROM recording WHERE cell = ?", cell);
  }

  /** Adds the cell if it is new, and notes what the user has said of it. */
  public void describe(String cell, CellFacts facts) {
    db.update("INSERT INTO cell (name) VALUES (?) ON CONFLICT DO NOTHING", cell);
    db.update(
        "UPDATE cell SET nominal_capacity_ah = ifnull(?, nominal_capacity_ah) WHERE name = ? AND full_v IS NULL",
        facts.capacityAh(),
        cell);
    if (facts.cellType() != null) {
      db.update(
          "INSERT INTO cell_label (cell, cell_type) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET cell_type = ?2",
          cell,
          facts.cellType());
    }
    writes.aged(cell);
  }

  /** Adds a recording, and returns its id. */
  public long start(String cell, String name, @Nullable Integer checkup, double temperatureC) {
    long id = db.number(StoredRows.LAST_RECORDING_ID) + 1;
    db.update(
        "INSERT INTO recording (id, cell, name, checkup, temperature_c) VALUES (?, ?, ?, ?, ?)",
        id,
        cell,
        name,
        checkup,
        temperatureC);
    return id;
  }

  public void end(long recording, String name, StoredRecording.Source source) {
    db.update(
        "UPDATE recording SET ended = 1, name = ?, source_hash = ?, source_format = ?, started_at = ?,"
            + " source_warnings = nullif(?, '') WHERE id = ?",
        name,
        source.hash(),
        source.format(),
        source.startedAt(),
        String.join("\n", source.warnings()),
        recording);
    db.update(
        "INSERT INTO checkup (cell, number) SELECT cell, checkup FROM recording"
            + " WHERE id = ? AND checkup IS NOT NULL ON CONFLICT DO NOTHING",
        recording);
  }

  /**
   * Takes out a recording that a new file replaces, and its checkup if nothing else is in that.
   *
   * @return a warning if the checkup had been kept out of fits, which its successor is not
   */
  public Optional<String> discard(long recording) {
    writes.flush();
    StoredRecording old =
        db.first(StoredRows.RECORDINGS + "WHERE id = ?", StoredRows::recording, recording)
            .orElseThrow();
    db.update(
        "DELETE FROM fact WHERE kind = ? AND key1 IN (SELECT id FROM gap WHERE recording = ?)",
        Fact.GAP.ordinal(),
        recording);
    for (String table : List.of("sample", "block", "step", "gap", "throughput", "span")) {
      db.update("DELETE FROM " + table + " WHERE recording = ?", recording);
    }
    db.update("DELETE FROM recording WHERE id = ?", recording);
    writes.aged(old.cell());
    String its = " WHERE cell = ? AND checkup = ?";
    db.update("DELETE FROM finding" + its, old.cell(), old.checkup());
    if (db.number("SELECT count(*) FROM recording" + its, old.cell(), old.checkup()) > 0) {
      return Optional.empty();
    }
    db.update("DELETE FROM checkup WHERE cell = ? AND number = ?", old.cell(), old.checkup());
    return db.update("DELETE FROM exclusion" + its, old.cell(), old.checkup()) == 0
        ? Optional.empty()
        : Optional.of(
            "checkup "
                + old.checkup()
                + " was kept out of fits, and has been replaced. Keep the new one out with cellrig edit, if need be");
  }
}
