package org.cellrig.scheduler;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.campaign.ActiveCampaign;
import org.cellrig.scheduler.internal.campaign.LiveOrders;
import org.cellrig.scheduler.internal.campaign.RunLoop;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/**
 * A campaign on a bench of its own: it starts or resumes it, and runs it until it ends or is
 * interrupted.
 */
public final class CampaignRun implements Steering, AutoCloseable {

  /**
   * How to run.
   *
   * @param speed for a simulated bench, how many times faster than real time its virtual clock
   *     goes, up to infinity; without one, the real clock is used
   * @param acceptChanges whether to resume although the campaign's files have changed
   * @param log takes each event, on the thread that called {@link #run}
   * @param wireTrace takes a line for each exchange with an instrument
   */
  public record Options(
      OptionalDouble speed,
      boolean acceptChanges,
      String programVersion,
      Consumer<Entry.Event> log,
      @Nullable Consumer<String> wireTrace) {}

  /**
   * How a run ended. Every driven output is off by then.
   *
   * @param stored whether all that was logged is in the database
   * @param lateShare in real time, the share of readings begun more than 20 ms after they were due
   */
  public record Result(
      List<Entry.CellStatus> cells, boolean interrupted, boolean stored, double lateShare) {}

  private final Bench bench;
  private final ActiveCampaign run;

  private CampaignRun(Bench bench, ActiveCampaign run) {
    this.bench = bench;
    this.run = run;
  }

  /**
   * Makes ready to run: checks the files against those stored, takes the channels, and records the
   * start. No output is switched on yet.
   *
   * @throws RunException if the campaign cannot start
   */
  public static CampaignRun prepare(Campaign campaign, Study study, Options options) {
    Bench bench =
        ActiveCampaign.privateBench(
            campaign,
            study,
            options.speed(),
            options.wireTrace(),
            (config, instrument) -> instrument);
    try {
      ActiveCampaign.Terms terms =
          new ActiveCampaign.Terms(
              study.file().resolveSibling("campaign.yaml"),
              options.acceptChanges(),
              options.programVersion(),
              Order.thisUser(),
              options.log());
      return new CampaignRun(bench, ActiveCampaign.prepare(bench, campaign, study, terms));
    } catch (RuntimeException e) {
      bench.close();
      throw e;
    }
  }

  /**
   * Runs until every cell has finished, stopped or tripped, or until {@link #interrupt}. A tripped
   * cell is first watched until it has been calm for ten minutes.
   *
   * @param followers are woken after each commit; finishing them is left to the caller
   * @param watcher is shown the cells' statuses a few times a second
   */
  public Result run(List<Follower> followers, Consumer<List<Entry.CellStatus>> watcher) {
    return new RunLoop(run).run(followers, watcher);
  }

  /** Has {@link #run} turn the outputs off and return, with the campaign left resumable. */
  public void interrupt() {
    run.interrupt();
  }

  @Override
  public Reply send(Command command, @Nullable String cell) {
    return new LiveOrders(run).send(command, cell);
  }

  @Override
  public void close() {
    try (bench) {
      run.close();
    }
  }
}
