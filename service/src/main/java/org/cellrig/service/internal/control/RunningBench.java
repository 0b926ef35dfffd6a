package org.cellrig.service.internal.control;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellrig.scheduler.internal.campaign.LastChannels;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** A bench in another process, as its routes offer it. */
public record RunningBench(Card card) {
  public static final String CAMPAIGNS = "/api/campaigns";
  public static final String NEWS = "/api/campaigns/news";
  public static final String INTERRUPT = "/api/campaigns/interrupt";

  /**
   * A campaign for the bench to run.
   *
   * @param port of its dashboard; 0 for any, and null for no dashboard
   */
  public record Handover(
      String campaign,
      String database,
      boolean acceptChanges,
      String user,
      @Nullable Integer port) {}

  /**
   * What a campaign has logged.
   *
   * @param next what to ask after next time
   * @param ending null while it runs
   */
  public record News(
      List<Entry.Event> events, long next, List<Entry.CellStatus> cells, @Nullable Ending ending) {}

  /** The bench that holds this lab file's instruments, if one is up. */
  public static Optional<RunningBench> of(Path lab) {
    String name = LastChannels.nameOf(lab);
    return benches()
        .filter(card -> name.equals(card.file()) && new ControlClient(card).alive())
        .map(RunningBench::new)
        .findFirst();
  }

  /** Every bench that is up, and whose token this user has. */
  public static List<RunningBench> all() {
    return benches()
        .filter(card -> !card.token().isEmpty() && new ControlClient(card).alive())
        .map(RunningBench::new)
        .toList();
  }

  private static Stream<Card> benches() {
    return RunDirectory.cards().stream().filter(card -> card.database().isEmpty());
  }

  public BenchView view() {
    return new ControlClient(card).call(SteeringRoutes.BENCH, null, BenchView.class);
  }

  /** Returns once the campaign has started, with what it has logged so far. */
  public News start(Handover handover) {
    return new ControlClient(card).call(CAMPAIGNS, handover, News.class);
  }

  public News news(Handover handover, long after) {
    return new ControlClient(card)
        .call(NEWS, Map.of("database", handover.database(), "after", after), News.class);
  }

  /** Has the campaign turn its outputs off and leave the bench, as Ctrl-C does to a run. */
  public void interrupt(Handover handover) {
    new ControlClient(card)
        .call(INTERRUPT, Map.of("database", handover.database(), "after", 0), News.class);
  }
}
