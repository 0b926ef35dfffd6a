package org.cellrig.service.internal.control;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
import org.jspecify.annotations.Nullable;

/** A run in another process, as its routes offer it. */
public record RunningCampaign(Card card) implements Steerable {
  private record Command(String command, @Nullable String cell, String text, String user) {}

  /** This user's runs, including any that is there but does not answer. */
  public static List<RunningCampaign> all() {
    return RunDirectory.cards().stream()
        .filter(card -> !card.database().isEmpty())
        .map(RunningCampaign::new)
        .filter(RunningCampaign::present)
        .toList();
  }

  /**
   * The run that is writing a database.
   *
   * @throws RunException if there is one, but it cannot be steered
   */
  public static Optional<RunningCampaign> of(Path database) {
    return RunDirectory.cards().stream()
        .filter(card -> card.runs(database))
        .map(RunningCampaign::new)
        .filter(RunningCampaign::alive)
        .findFirst();
  }

  public Path database() {
    return Path.of(card.database());
  }

  /** Whether it is a run of version 1.0.0, which can only be paused, resumed and stopped. */
  public boolean ofFirstRelease() {
    return card.pid() == null;
  }

  @Override
  public Answer obey(Order order) {
    if (ofFirstRelease() && !order.kind().changesCourse() && order.kind() != Order.Kind.NOTE) {
      return FirstReleaseRun.send(
          card, order.kind().name(), Objects.requireNonNullElse(order.cell(), ""));
    }
    return client()
        .call(
            SteeringRoutes.COMMAND,
            new Command(order.kind().word(), order.cell(), order.text(), order.user()),
            Answer.class);
  }

  @Override
  public Cells cells() {
    return client().call(SteeringRoutes.CELLS, null, Cells.class);
  }

  @Override
  public BenchView bench() {
    return client().call(SteeringRoutes.BENCH, null, BenchView.class);
  }

  @Override
  public Changes apply(Edit edit) {
    return client().call(SteeringRoutes.APPLY, edit, Changes.class);
  }

  private ControlClient client() {
    if (ofFirstRelease()) {
      throw new RunException(
          "this run is of cellrig 1.0.0, which cannot do that. End it with Ctrl-C, and run it again with this version.",
          false);
    }
    return new ControlClient(card);
  }

  private boolean alive() {
    return ofFirstRelease() ? FirstReleaseRun.send(card, "PING", "").done() : client().alive();
  }

  private boolean present() {
    try {
      return alive();
    } catch (RunException e) {
      return !card.token().isEmpty();
    }
  }
}
