package org.cellrig.scheduler.internal.backup;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.cellrig.labconfig.Backup;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.backup.BackupFolder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a backup when one is due, and at the campaign's end. A failure is an alarm, and no more.
 */
public final class Backups implements FollowerThread.Work {
  private static final Logger LOG = LoggerFactory.getLogger(Backups.class);
  private static final double RETRY_S = 600;

  private final Study study;
  private final Backup plan;
  private final InstantSource clock;
  private @Nullable BackupFolder folder;
  private Instant lastTry = Instant.EPOCH;
  private boolean failing;

  public Backups(Study study, Backup plan, InstantSource clock) {
    this.study = study;
    this.plan = plan;
    this.clock = clock;
  }

  @Override
  public boolean pass(boolean last) {
    try {
      BackupFolder backups = folder == null ? open() : folder;
      Instant now = clock.instant();
      // A clock that has been set back must not put the next backup off.
      double sinceS = Duration.between(lastTry, now).abs().toMillis() / 1e3;
      if (last || sinceS >= (failing ? Math.min(RETRY_S, plan.everyS()) : plan.everyS())) {
        lastTry = now;
        Path made = backups.backUp(now, plan.keep());
        failing = false;
        log(Entry.Level.INFO, "Backed up to " + made + ", and checked the copy.");
      }
    } catch (StoreException e) {
      if (!failing) {
        failing = true;
        String message =
            "The backup failed, and will be tried again. The campaign goes on. " + e.getMessage();
        // The run prints only its own events.
        LOG.warn(message);
        log(Entry.Level.ALARM, message);
      }
    }
    return false;
  }

  /** Done on the follower's thread, since a look at a lost network drive can take minutes. */
  private BackupFolder open() {
    try (StudyReader reader = study.reader()) {
      BackupFolder opened = new BackupFolder(study.file(), reader.id(), plan.folder());
      opened.times().forEach(time -> lastTry = time);
      folder = opened;
      return opened;
    }
  }

  private void log(Entry.Level level, String message) {
    try {
      study.commit(List.of(new Entry.Event(clock.instant(), null, level, message)));
    } catch (StoreException e) {
      LOG.debug("the run raises its own alarm when it cannot store", e);
    }
  }

  @Override
  public void close() {}
}
