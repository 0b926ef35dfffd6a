package org.cellrig.scheduler.live;

import java.util.List;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.internal.live.LiveFollower;
import org.cellrig.store.Study;

/** A campaign's live estimates and refits, each on a thread that trails the database. */
public final class LiveEstimation implements Follower {
  private final Follower threads;

  private LiveEstimation(Follower threads) {
    this.threads = threads;
  }

  /**
   * Starts, or goes on where the last run left off.
   *
   * @param virtualClock whether bench time is virtual. Estimates then wait for each refit, so that
   *     no result depends on how long it took.
   */
  public static Follower start(Study study, Campaign campaign, boolean virtualClock) {
    return new LiveEstimation(LiveFollower.start(study, campaign, virtualClock, List.of()));
  }

  @Override
  public void wake() {
    threads.wake();
  }

  @Override
  public void finish(boolean catchUp) {
    threads.finish(catchUp);
  }
}
