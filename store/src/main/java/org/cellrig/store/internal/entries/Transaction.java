package org.cellrig.store.internal.entries;

import java.util.HashSet;
import java.util.Set;
import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoredStep;
import org.cellrig.store.internal.ages.CheckupAges;
import org.cellrig.store.internal.samples.EstimateWriter;
import org.cellrig.store.internal.samples.SampleWriter;
import org.cellrig.store.internal.sqlite.Database;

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
        aged(ended.cell());
      }
    }
  }

  public void append(long recording, Sample sample) {
    samples.append(recording, sample);
  }

  public void addStep(StoredStep step) {
    others.addStep(step);
  }

  /** Has the ages of a cell's checkups worked out again before the commit. */
  public void aged(String cell) {
    checkedUp.add(cell);
  }

  /** The connection, for statements that are not entries. */
  public Database database() {
    return db;
  }

  public void flush() {
    samples.flush();
    estimates.flush();
    checkedUp.forEach(cell -> CheckupAges.update(db, cell));
    checkedUp.clear();
  }
}
