package org.cellrig.store.internal.entries;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.internal.samples.EstimateWriter;
import org.cellrig.store.internal.samples.SampleWriter;
import org.cellrig.store.internal.samples.Throughput;
import org.cellrig.store.internal.sqlite.Database;
import org.jspecify.annotations.Nullable;

/** Writes that take effect together or not at all. Imports stream through it. */
public final class Transaction {
  private static final int NAMED_CHARACTERS = 200;

  private final Database db;
  private final Set<String> checkedUp = new HashSet<>();
  private final SampleWriter samples;
  private final EstimateWriter estimates;
  private final EntryWriter others;

  public Transaction(Database db) {
    this.db = db;
    samples = new SampleWriter(db);
    estimates = new EstimateWriter(db);
    others = new EntryWriter(db);
  }

  /** Stores an entry. If the fault is the entry's and not the disk's, the failure names it. */
  public void write(Entry entry) {
    try {
      store(entry);
    } catch (StoreException e) {
      throw e.kind() == StoreException.Kind.REFUSED ? refusing(entry, e) : e;
    } catch (RuntimeException e) {
      throw refusing(entry, e);
    }
  }

  private StoreException refusing(Entry entry, RuntimeException cause) {
    String why = cause instanceof StoreException ? cause.getMessage() : db.file() + ": " + cause;
    String what = String.valueOf(entry);
    what = what.length() > NAMED_CHARACTERS ? what.substring(0, NAMED_CHARACTERS) + "..." : what;
    return StoreException.refusing(entry, why + ", so it cannot store " + what, cause);
  }

  private void store(Entry entry) {
    if (entry instanceof Entry.SampleLogged logged) {
      long due = samples.nextSeq(logged.recording());
      if (logged.seq() != due) {
        throw others.refusal(
            "recording " + logged.recording() + " is at seq " + due + ", not " + logged.seq());
      }
      samples.append(logged.recording(), logged.sample());
    } else if (entry instanceof Entry.Estimated estimated) {
      estimates.add(estimated);
    } else {
      others.write(entry);
      if (entry instanceof Entry.CheckupEnded ended) {
        checkedUp.add(ended.cell());
      }
    }
  }

  /** The imported recordings whose file had this content. */
  public List<StoredRecording> withHash(String hash) {
    return db.list(StoredRows.RECORDINGS + "WHERE source_hash = ?", StoredRows::recording, hash);
  }

  /** Adds a recording, and its cell if that is new. Returns its id. */
  public long startImport(
      String cell, String name, @Nullable Integer checkup, double temperatureC) {
    db.update("INSERT INTO cell (name) VALUES (?) ON CONFLICT DO NOTHING", cell);
    db.update(
        "INSERT INTO recording (cell, name, checkup, temperature_c) VALUES (?, ?, ?, ?)",
        cell,
        name,
        checkup,
        temperatureC);
    return db.number("SELECT last_insert_rowid()");
  }

  public void append(long recording, Sample sample) {
    samples.append(recording, sample);
  }

  public void addStep(StoredStep step) {
    others.addStep(step);
  }

  public void endImport(long recording, StoredRecording.Source source) {
    samples.flush();
    db.update(
        "UPDATE recording SET ended = 1, source_hash = ?, source_format = ?, started_at = ?,"
            + " source_warnings = nullif(?, '') WHERE id = ?",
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

  /** Takes back an import that has not been ended, and its cell if nothing else needs that. */
  public void discard(long recording) {
    samples.flush();
    db.update(
        "DELETE FROM fact WHERE kind = ? AND key1 IN (SELECT id FROM gap WHERE recording = ?)",
        Fact.GAP.ordinal(),
        recording);
    for (String table : List.of("sample", "block", "step", "gap", "throughput")) {
      db.update("DELETE FROM " + table + " WHERE recording = ?", recording);
    }
    db.update("DELETE FROM recording WHERE id = ?", recording);
    db.update(
        "DELETE FROM cell WHERE nominal_capacity_ah IS NULL"
            + " AND name NOT IN (SELECT cell FROM recording)");
  }

  /** The connection, for statements that are not entries. */
  public Database database() {
    return db;
  }

  public void flush() {
    samples.flush();
    estimates.flush();
    checkedUp.forEach(cell -> Throughput.sumUpToCheckups(db, cell));
    checkedUp.clear();
  }
}
