package org.cellrig.app.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.scheduler.internal.campaign.StoredOrders;
import org.cellrig.scheduler.internal.outputs.LeftOn;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.service.internal.control.RunningCampaign;
import org.cellrig.service.internal.session.CampaignSession;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which campaign a command that steers means. */
final class CampaignChoice {
  @Option(
      names = "--db",
      paramLabel = "FILE",
      description =
          "The campaign's database. Default: that of your one running campaign, or else lab.db here.")
  private @Nullable Path database;

  /** Whether the user has named one. */
  boolean named() {
    return database != null;
  }

  /** The one that is named, that runs, that lies here, or that alone has this cell. */
  Optional<Path> find(@Nullable String cell) {
    if (database != null) {
      return Optional.of(database);
    }
    List<RunningCampaign> running = RunningCampaign.all();
    Path here = Path.of(RunCommand.DATABASE);
    if (running.size() == 1) {
      return Optional.of(running.get(0).database());
    } else if (Files.exists(here)) {
      return Optional.of(here);
    }
    List<RunningCampaign> having =
        running.stream()
            .filter(
                run ->
                    cell != null
                        && !run.ofFirstRelease()
                        && run.cells().cells().stream()
                            .anyMatch(status -> status.cell().equals(cell)))
            .toList();
    return having.size() == 1 ? Optional.of(having.get(0).database()) : Optional.empty();
  }

  static UsageException undecided() {
    List<RunningCampaign> running = RunningCampaign.all();
    return new UsageException(
        running.isEmpty()
            ? "no campaign of yours is running. Name a stored one with --db FILE."
            : "several campaigns are running. Choose one:"
                + running.stream()
                    .map(run -> System.lineSeparator() + "  --db " + run.database())
                    .collect(Collectors.joining()));
  }

  /** The statuses of one cell, or of all. */
  static List<Entry.CellStatus> chosen(
      List<Entry.CellStatus> all, @Nullable String cell, Path file) {
    List<Entry.CellStatus> chosen =
        all.stream().filter(status -> cell == null || status.cell().equals(cell)).toList();
    if (chosen.isEmpty()) {
      throw new UsageException(
          file
              + ": "
              + Answer.unknownCell(cell, all.stream().map(Entry.CellStatus::cell).toList())
                  .message()
              + ".");
    }
    return chosen;
  }

  /** Gives the order to the run, or else leaves it in the database for the next one. */
  int steer(Order.Kind kind, @Nullable String cell, String text, Output output) {
    Order order = new Order(kind, cell, text, Order.thisUser());
    boolean halts = kind == Order.Kind.STOP || kind == Order.Kind.PAUSE;
    Optional<Path> found = find(cell);
    if (found.isEmpty()) {
      return report(
          halts && RunningCampaign.all().isEmpty() ? switchOffAnyLeftOn(cell) : null, output);
    }
    Path file = found.get();
    Optional<RunningCampaign> running = RunningCampaign.of(file);
    if (running.isPresent()) {
      if (kind != Order.Kind.NOTE && !kind.rehearses() && !running.get().ofFirstRelease()) {
        chosen(running.get().cells().cells(), cell, file);
      }
      return report(running.get().obey(order), output);
    }
    try {
      int exitCode = report(leaveForNextRun(order, file), output);
      output
          .text()
          .println("The campaign in " + file + " is not running. 'cellrig run' goes on from here.");
      return exitCode;
    } catch (StoreException | UsageException e) {
      if (halts) {
        CampaignSession.switchOffLeftOn(file, cell)
            .forEach(event -> output.notes().println(RunTerminal.line(event)));
      }
      throw e;
    }
  }

  private static Answer leaveForNextRun(Order order, Path file) {
    try (StudyReader reader = StudyReader.open(file)) {
      if (order.kind() != Order.Kind.NOTE && !order.kind().rehearses()) {
        chosen(reader.cellStatuses(), order.cell(), file);
      }
    }
    try (Study study = Study.open(file)) {
      return new StoredOrders(study, LeftOn.ofThisComputer()).obey(order);
    }
  }

  /** With no study to go by, the computer's record of outputs still knows what a dead run left. */
  private static @Nullable Answer switchOffAnyLeftOn(@Nullable String cell) {
    List<Entry.Event> outcomes =
        LeftOn.ofThisComputer().switchOffMine(entry -> cell == null || cell.equals(entry.cell()));
    return outcomes.isEmpty()
        ? null
        : Answer.of(
            outcomes.stream()
                .map(
                    event ->
                        new Answer.OfCell(
                            String.valueOf(event.cell()),
                            event.level() != Entry.Level.ALARM,
                            event.cell() + ": " + event.message().replaceFirst("\\.$", "")))
                .toList());
  }

  private static int report(@Nullable Answer answer, Output output) {
    if (answer == null) {
      throw undecided();
    }
    answer.message().lines().forEach((answer.done() ? output.text() : output.notes())::println);
    output.json(answer);
    return answer.done() ? 0 : Failures.FAILED;
  }
}
