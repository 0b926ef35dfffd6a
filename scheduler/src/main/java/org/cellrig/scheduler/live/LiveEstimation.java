package org.cellrig.scheduler.live;

import java.time.Duration;
import java.util.List;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Study;

/** A campaign's live estimates and refits, each on a thread that trails the database. */
public final class LiveEstimation implements Follower {
  private final Follower refits;
  private final Follower estimates;

  private LiveEstimation(Follower refits, Follower estimates) {
    this.refits = refits;
    this.estimates = estimates;
  }

  /**
   * Starts, or goes on where the last run left off.
   *
   * @param virtualClock whether bench time is virtual. Estimates then wait for each refit, so that
   *     no result depends on how long it took.
   */
  public static Follower start(Study study, Campaign campaign, boolean virtualClock) {
    List<String> cells = campaign.cells().stream().map(Campaign.Cell::name).toList();
    List<String> names = campaign.estimators();
    List<String> estimators =
        names.isEmpty() ? List.of(Estimators.defaultName()) : names.stream().distinct().toList();
    return start(
        study, new Setup(cells, campaign.cellType(), estimators, virtualClock, Estimators::create));
  }

  static Follower start(Study study, Setup setup) {
    Versions versions = new Versions(setup.virtualClock());
    Duration pause = Duration.ofMillis(setup.virtualClock() ? 100 : 1000);
    return new LiveEstimation(
        FollowerThread.start("Refitting", pause, new Refits(study, setup, versions)),
        FollowerThread.start("Live estimation", pause, new Estimates(study, setup, versions)));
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
  }
}
