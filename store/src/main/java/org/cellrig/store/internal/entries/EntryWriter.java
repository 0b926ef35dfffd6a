package org.cellrig.store.internal.entries;

import java.util.Locale;
import org.cellrig.estimation.Estimate;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoredStep;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.StoreFailures;
import org.jspecify.annotations.Nullable;

/** Stores every kind of entry but samples and estimates, which come in bulk. */
final class EntryWriter {
  private final Database db;

  EntryWriter(Database db) {
    this.db = db;
  }

  void write(Entry entry) {
    if (entry instanceof Entry.StateSaved e) {
      db.update(
          "INSERT INTO saved_state VALUES (?, ?) ON CONFLICT DO UPDATE SET state = excluded.state",
          e.key(),
          e.state());
    } else if (entry instanceof Entry.StepStarted e) {
      startStep(e);
    } else if (entry instanceof Entry.StepEnded e) {
      endStep(e);
    } else if (entry instanceof Entry.CellStatus e) {
      setStatus(e);
    } else if (entry instanceof Entry.ChamberStatus e) {
      insert(
          "REPLACE",
          "chamber_now",
          e.chamber(),
          e.at(),
          e.state(),
          e.temperatureC(),
          e.setpointC());
    } else if (entry instanceof Entry.RecordingStarted e) {
      startRecording(e);
    } else if (entry instanceof Entry.RecordingAssigned e) {
      change("UPDATE recording SET checkup = ? WHERE id = ?", e.checkup(), e.recording());
      Fact.RECORDING_ASSIGNED.note(db, e.recording(), e.checkup());
    } else if (entry instanceof Entry.RecordingEnded e) {
      change(
          "UPDATE recording SET ended = 1, spoiled = ? WHERE id = ?", e.spoiled(), e.recording());
      Fact.RECORDING_ENDED.note(db, e.recording(), null);
    } else if (entry instanceof Entry.Gap e) {
      insert("INSERT", "gap", null, e.recording(), e.startS(), e.endS(), e.cause());
      Fact.GAP.noteInserted(db);
    } else if (entry instanceof Entry.CheckupEnded e) {
      endCheckup(e);
    } else {
      writeRare(entry);
    }
  }

  private void writeRare(Entry entry) {
    if (entry instanceof Entry.Event e) {
      String level = e.level().name().toLowerCase(Locale.ROOT);
      insert("INSERT", "event", null, e.at(), e.cell(), level, e.message());
      Fact.EVENT.noteInserted(db);
    } else if (entry instanceof Entry.CellDescribed e) {
      describeCell(e);
    } else if (entry instanceof Entry.Note e) {
      insert("INSERT", "note", null, e.at(), e.cell(), e.text(), e.user());
      Fact.NOTE.noteInserted(db);
    } else if (entry instanceof Entry.Change e) {
      insert("INSERT", "change", null, e.at(), e.cell(), e.text(), e.user());
      Fact.CHANGE.noteInserted(db);
    } else if (entry instanceof Entry.RunStarted e) {
      startRun(e);
    } else if (entry instanceof Entry.CellAdded e) {
      addCell(e);
    } else if (entry instanceof Entry.Refitted e) {
      addRefit(e);
    } else if (entry instanceof Entry.ModelFile e) {
      String cells = EntryRows.JSON.valueToTree(e.cells()).toString();
      insert("INSERT", "model_file", e.version(), e.fold(), cells, e.heldOut(), e.json());
    } else if (entry instanceof Entry.Takeover e) {
      insert("INSERT", "takeover", e.recording(), e.seq(), e.modelVersion(), e.newCapacityAh());
      Fact.TAKEOVER.note(db, e.recording(), e.seq());
    } else if (entry instanceof Entry.FirstGuess e) {
      addFirstGuess(e);
    } else if (entry instanceof Entry.Counted e) {
      insert("INSERT OR REPLACE", "coulomb_count", e.cell(), e.soc());
    } else if (entry instanceof Entry.Origin e) {
      insert("INSERT", "origin", e.recording(), e.bench(), e.study(), e.benchRecording());
    } else {
      throw new IllegalArgumentException("no table for " + entry);
    }
  }

  StoreException refusal(String why) {
    return StoreFailures.refusal(db.file(), why);
  }

  void addStep(StoredStep s) {
    insert(
        "REPLACE",
        "step",
        s.recording(),
        s.step(),
        s.cycle(),
        s.cyclerStep(),
        s.instruction(),
        s.startS(),
        s.endS(),
        s.firstSeq(),
        s.chargeAh(),
        s.endReason());
  }

  private void startStep(Entry.StepStarted e) {
    db.update(
        "INSERT INTO step (recording, step, cycle, instruction, start_s, first_seq)"
            + " VALUES (?, ?, ?, ?, ?, ?)",
        e.recording(),
        e.step(),
        e.cycle(),
        e.instruction(),
        e.startS(),
        e.firstSeq());
    Fact.STEP_STARTED.note(db, e.recording(), e.step());
  }

  private void endStep(Entry.StepEnded e) {
    String sql =
        "UPDATE step SET end_s = ?, charge_ah = ?, end_reason = ? WHERE recording = ? AND step = ?";
    if (db.update(sql, e.endS(), e.chargeAh(), e.endReason(), e.recording(), e.step()) == 0) {
      throw refusal("step " + e.step() + " of recording " + e.recording() + " never started");
    }
    Fact.STEP_ENDED.note(db, e.recording(), e.step());
  }

  private void startRecording(Entry.RecordingStarted e) {
    // A collected study has runs of many benches, each with its own time zero.
    db.update(
        "INSERT INTO recording (id, cell, name, checkup, temperature_c, bench_time_s, started_at)"
            + " VALUES (?1, ?2, ?3, ?4, ?5, ?6,"
            + " (SELECT strftime('%Y-%m-%dT%H:%M:%fZ', julianday(began) + ?6 / 86400.0) FROM run"
            + " WHERE bench = ifnull((SELECT bench FROM origin WHERE recording = ?1), bench)"
            + " ORDER BY id DESC LIMIT 1))",
        e.recording(), e.cell(), e.name(), e.checkup(), e.temperatureC(), e.benchTimeS());
    Fact.RECORDING_STARTED.note(db, e.recording(), null);
  }

  private void endCheckup(Entry.CheckupEnded e) {
    String sql =
        "INSERT INTO checkup (cell, number, cycle, bench_time_s) VALUES (?, ?, ?, ?)"
            + " ON CONFLICT DO NOTHING";
    if (db.update(sql, e.cell(), e.checkup(), e.cycle(), e.benchTimeS()) > 0) {
      Fact.CHECKUP_ENDED.noteInserted(db);
    }
  }

  private void startRun(Entry.RunStarted e) {
    insert(
        "INSERT",
        "run",
        null,
        e.at(),
        e.began(),
        e.campaign(),
        e.bench(),
        e.simulated(),
        e.programVersion());
    long run = db.number("SELECT last_insert_rowid()");
    e.sources().forEach((path, content) -> insert("INSERT", "run_file", run, path, content));
    Fact.RUN.note(db, run, null);
  }

  private void addCell(Entry.CellAdded e) {
    // A cell that only imports had named gains its ratings.
    String sql =
        "INSERT INTO cell VALUES (NULL, ?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE"
            + " SET nominal_capacity_ah = ?2, full_v = ?3, empty_v = ?4"
            + " WHERE full_v IS NULL AND ?3 IS NOT NULL";
    if (db.update(sql, e.cell(), e.nominalCapacityAh(), e.fullV(), e.emptyV()) > 0) {
      Fact.CELL.note(db, db.number("SELECT id FROM cell WHERE name = ?", e.cell()), null);
    }
  }

  private void describeCell(Entry.CellDescribed e) {
    addCell(new Entry.CellAdded(e.cell(), e.nominalCapacityAh(), e.fullV(), e.emptyV()));
    long id = db.number("SELECT id FROM cell WHERE name = ?", e.cell());
    if (EntryRows.described(db, id).equals(e)) {
      return;
    }
    db.update(
        "UPDATE cell SET nominal_capacity_ah = ?, full_v = ?, empty_v = ? WHERE id = ?",
        e.nominalCapacityAh(),
        e.fullV(),
        e.emptyV(),
        id);
    insert("REPLACE", "cell_label", e.cell(), e.group(), e.cellType());
    db.update("DELETE FROM cell_property WHERE cell = ?", e.cell());
    e.properties().forEach((key, value) -> insert("INSERT", "cell_property", e.cell(), key, value));
    Fact.CELL_DESCRIBED.note(db, id, null);
  }

  private void addRefit(Entry.Refitted e) {
    insert(
        "INSERT",
        "refit",
        null,
        e.round(),
        e.version(),
        e.fittedAt(),
        e.benchTimeS(),
        e.checkups(),
        e.ocvRmseV(),
        e.errorV(),
        e.previousErrorV(),
        e.note(),
        e.bench());
    long refit = db.number("SELECT last_insert_rowid()");
    insert("INSERT OR REPLACE", "refit_type", refit, e.cellType());
    Fact.REFIT.note(db, refit, null);
  }

  private void addFirstGuess(Entry.FirstGuess e) {
    Estimate.Value soc = e.soc();
    Estimate.Value soh = e.soh();
    insert(
        "INSERT",
        "first_guess",
        e.recording(),
        e.seq(),
        e.estimator(),
        soc == null ? null : soc.mean(),
        soc == null ? null : soc.sigma(),
        soh == null ? null : soh.mean(),
        soh == null ? null : soh.sigma());
  }

  private void setStatus(Entry.CellStatus e) {
    db.update(
        "INSERT INTO state_change SELECT NULL, ?1, ?2, ?3, ?4, ?5"
            + " WHERE ?4 IS NOT (SELECT state FROM cell_now WHERE cell = ?1)",
        e.cell(),
        e.at(),
        e.benchTimeS(),
        e.state(),
        e.detail());
    insert(
        "REPLACE",
        "cell_now",
        e.cell(),
        e.at(),
        e.benchTimeS(),
        e.channel(),
        e.chamber(),
        e.state(),
        e.detail(),
        e.activity(),
        e.instruction(),
        e.cycle(),
        e.checkups(),
        e.voltageV(),
        e.currentA(),
        e.temperatureC(),
        e.soc(),
        e.soh(),
        e.nextCheckupS(),
        e.timeLeftS());
  }

  private void change(String sql, @Nullable Object value, long recording) {
    if (db.update(sql, value, recording) == 0) {
      throw refusal("there is no recording " + recording);
    }
  }

  private void insert(String verb, String table, @Nullable Object... row) {
    db.update(verb + " INTO " + table + " VALUES (?" + ", ?".repeat(row.length - 1) + ")", row);
  }
}
