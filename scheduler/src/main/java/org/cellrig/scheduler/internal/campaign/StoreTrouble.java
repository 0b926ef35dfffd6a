package org.cellrig.scheduler.internal.campaign;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/**
 * Saves what can be saved when a study's files vanish, or its database refuses a cell's records.
 */
final class StoreTrouble {
  private static final int REFUSALS_TO_TRIP = 3;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final ActiveCampaign run;
  private final Map<Long, Integer> refusals = new HashMap<>();
  private @Nullable Path rescued;
  private long rescuedAtCommit = -1;

  StoreTrouble(ActiveCampaign run) {
    this.run = run;
  }

  /** Takes a failed commit, on the thread that tried it. */
  void take(Throwable failure) {
    if (failure instanceof StoreException refusal) {
      if (refusal.kind() == StoreException.Kind.DISPLACED
          && rescuedAtCommit != run.journal.lastGoodCommit()) {
        rescuedAtCommit = run.journal.lastGoodCommit();
        rescue();
      }
      refusal
          .refusedEntry()
          .filter(Entry.SampleLogged.class::isInstance)
          .ifPresent(sample -> refused(((Entry.SampleLogged) sample).recording()));
    }
  }

  /** Adds what is still in memory to the rescued copy, as the run ends. */
  void saveWhatWaits() {
    Path copy = rescued;
    if (copy != null && rescuedAtCommit == run.journal.lastGoodCommit()) {
      try (Study study = Study.open(copy)) {
        if (run.journal.commitTo(study::commit)) {
          run.journal.note(
              Entry.Level.WARNING,
              "The whole study is in "
                  + copy
                  + ". To go on with it, add to 'cellrig run': --db "
                  + copy);
        }
      } catch (StoreException e) {
        run.journal.note(Entry.Level.ALARM, String.valueOf(e.getMessage()));
      }
    }
  }

  /** A deleted file lives only as long as this process has it open. */
  private void rescue() {
    Path file = run.study.file().toAbsolutePath();
    String name =
        String.valueOf(file.getFileName()).replaceFirst("\\.db$", "")
            + ".rescued-"
            + STAMP.format(Instant.now())
            + ".db";
    if (!Files.isDirectory(file.resolveSibling("."))) {
      String home =
          Objects.requireNonNullElse(
              System.getenv("CELLRIG_HOME"), System.getProperty("user.home"));
      file = Path.of(home, name);
    }
    try {
      run.study.rescue(file.resolveSibling(name));
      rescued = file.resolveSibling(name);
      run.journal.note(
          Entry.Level.ALARM,
          "All that was stored has been copied to "
              + rescued
              + ". Put the study's files back, or stop the run and go on with that copy.");
    } catch (StoreException e) {
      run.journal.note(Entry.Level.ALARM, "The study could not be copied: " + e.getMessage());
    }
  }

  /** A cell must not run on unrecorded, and must not keep the others from running either. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void refused(long recording) {
    if (refusals.merge(recording, 1, Integer::sum) % REFUSALS_TO_TRIP == 0) {
      for (CellTask cell : run.cells()) {
        run.bench
            .lane(cell.link)
            .interject(
                cell,
                () -> {
                  if (cell.parts.recorder().recording() == recording) {
                    cell.trip("the database refuses its samples");
                  }
                  return true;
                });
      }
    }
  }
}
