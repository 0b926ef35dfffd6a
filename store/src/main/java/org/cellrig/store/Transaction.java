package org.cellrig.store;

import java.util.List;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.jspecify.annotations.Nullable;

/** Writes that take effect together or not at all. Imports stream through it. */
final class Transaction {
  private final Database db;
  private final SampleWriter samples;
  private final EstimateWriter estimates;
  private final EntryWriter others;

  Transaction(Database db) {
    this.db = db;
    samples = new SampleWriter(db);
    estimates = new EstimateWriter(db);
    others = new EntryWriter(db);
  }

  void write(Entry entry) {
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
    }
  }

  /** The imported recordings whose file had this content. */
  List<StoredRecording> withHash(String hash) {
    return db.list(StoredRecording.SELECT + "WHERE source_hash = ?", StoredRecording::read, hash);
  }

  /** Adds a recording, and its cell if that is new. Returns its id. */
  long startImport(String cell, String name, @Nullable Integer checkup, double temperatureC) {
    db.update("INSERT INTO cell (name) VALUES (?) ON CONFLICT DO NOTHING", cell);
    db.update(
        "INSERT INTO recording (cell, name, checkup, temperature_c) VALUES (?, ?, ?, ?)",
        cell,
        name,
        checkup,
        temperatureC);
    return db.number("SELECT last_insert_rowid()");
  }

  void append(long recording, Sample sample) {
    samples.append(recording, sample);
  }

  void addStep(StoredStep step) {
    others.addStep(step);
  }

  void endImport(long recording, StoredRecording.Source source) {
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
  void discard(long recording) {
    samples.flush();
    db.update(
        "DELETE FROM fact WHERE kind = ? AND key1 IN (SELECT id FROM gap WHERE recording = ?)",
        Fact.GAP.ordinal(),
        recording);
    for (String table : List.of("sample", "block", "step", "gap")) {
      db.update("DELETE FROM " + table + " WHERE recording = ?", recording);
    }
    db.update("DELETE FROM recording WHERE id = ?", recording);
    db.update(
        "DELETE FROM cell WHERE nominal_capacity_ah IS NULL"
            + " AND name NOT IN (SELECT cell FROM recording)");
  }

  void cache(CheckupAnalysis analysis) {
    Findings findings = analysis.findings();
    db.update(
        "REPLACE INTO finding VALUES (?, ?, ?, ?)",
        findings.cell(),
        findings.number(),
        analysis.basis(),
        analysis.json());
  }

  void setCapacity(Assessment checkup) {
    db.update(
        "UPDATE checkup SET capacity_ah = ?, soh = ?, capacity_method = ?"
            + " WHERE cell = ? AND number = ?",
        checkup.capacityAh(),
        checkup.soh(),
        checkup.test(),
        checkup.findings().cell(),
        checkup.findings().number());
  }

  void flush() {
    samples.flush();
    estimates.flush();
  }
}
