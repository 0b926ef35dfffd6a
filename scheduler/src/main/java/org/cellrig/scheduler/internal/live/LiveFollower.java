package org.cellrig.scheduler.internal.live;

import java.time.Duration;
import java.util.List;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.scheduler.internal.refit.Refits;
import org.cellrig.scheduler.internal.refit.Versions;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;

/** A campaign's live estimates and refits, each on a thread that trails the database. */
public final class LiveFollower implements Follower {
  private final Study study;
  private final Follower refits;
  private final Follower estimates;
  private volatile Setup setup;
  private boolean finished;

  LiveFollower(Study study, Setup setup) {
    this.study = study;
    this.setup = setup;
    Versions versions = new Versions();
    boolean virtualClock = setup.virtualClock();
    Duration pause = Duration.ofMillis(virtualClock ? 100 : 1000);
    refits =
        FollowerThread.start(
            "Refitting",
            pause,
            new Refits(
                study.reader(), this::commit, () -> this.setup.types(), virtualClock, versions));
    estimates =
        FollowerThread.start(
            "Live estimation",
            pause,
            new Estimates(study.reader(), this::commit, () -> this.setup, versions));
  }

  /**
   * Starts, or goes on where the last run left off.
   *
   * @param extra estimators to run beside those that the campaign names. One that they create is
   *     closed when it is done with, if it is {@link AutoCloseable}.
   */
  public static LiveFollower start(
      Study study, Campaign campaign, boolean virtualClock, List<EstimatorFactory> extra) {
    return new LiveFollower(study, Setup.of(campaign, virtualClock, extra));
  }

  /** Takes up a campaign's changed cells and estimators. Those not concerned go on undisturbed. */
  public void update(Campaign campaign, List<EstimatorFactory> extra) {
    setup = Setup.of(campaign, setup.virtualClock(), extra);
    wake();
  }

  @Override
  public void wake() {
    refits.wake();
    estimates.wake();
  }

  @Override
  public void finish(boolean catchUp) {
    refits.finish(catchUp);
    estimates.finish(catchUp);
    synchronized (this) {
      finished = true;
    }
  }

  /** A thread that was left behind must not store what its successor will store too. */
  private synchronized void commit(List<Entry> entries) {
    if (!finished) {
      study.commit(entries);
    }
  }
}
