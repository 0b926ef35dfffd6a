package org.cellrig.store.internal.edit;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.internal.checkups.CheckupAnalysis;
import org.cellrig.store.internal.entries.StudyWriter;
import org.cellrig.store.internal.entries.Transaction;
import org.cellrig.store.internal.format.ReadConnection;
import org.cellrig.store.internal.sqlite.StoreFailures;

/** Shows what an edit would do to a study, and makes it. */
public final class StudyEditor {
  /** What an edit does, and the recordings that it takes out or moves. */
  public record Preview(String text, List<StoredRecording> recordings) {}

  private StudyEditor() {}

  /** Changes nothing. It throws if the edit cannot be made. */
  public static Preview preview(Path file, Edit edit) {
    return previewOf(plan(file, edit));
  }

  private static Plan plan(Path file, Edit edit) {
    try (ReadConnection reader = ReadConnection.open(file)) {
      return reader.read(db -> new Planner(db).plan(edit));
    }
  }

  private static Preview previewOf(Plan plan) {
    return new Preview(plan.text(), plan.recordings());
  }

  /** Makes the edit, if it still does what was shown, and measures the checkups again. */
  public static void apply(Path file, Edit edit, Preview shown, String user) {
    try (StudyWriter study =
        plan(file, edit).movesData()
            ? StudyWriter.open(file, true)
            : StudyWriter.besideARun(file)) {
      Plan made =
          study.transaction(
              writes -> {
                Plan plan = new Planner(writes.database()).plan(edit);
                if (!previewOf(plan).equals(shown)) {
                  throw StoreFailures.unavailable(
                      file,
                      "it has changed since the edit was shown. Nothing was done; try again",
                      null);
                }
                make(writes, edit, plan, user);
                return plan;
              });
      try (ReadConnection reader = ReadConnection.open(file)) {
        made.cells().forEach(cell -> CheckupAnalysis.measure(study, reader, cell));
      }
    }
  }

  private static void make(Transaction writes, Edit edit, Plan plan, String user) {
    if (edit instanceof Edit.Undo) {
      plan.work().accept(writes.database());
    } else {
      UndoLog.record(writes.database(), plan);
    }
    plan.cells().forEach(writes::aged);
    writes.write(
        new Entry.Change(
            Instant.now(),
            plan.cells().size() == 1 ? plan.cells().get(0) : null,
            plan.text(),
            user));
  }
}
