package org.cellrig.app.internal.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.scheduler.Steering;
import org.cellrig.scheduler.StoredSteering;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which campaign and cell {@code status}, {@code pause}, {@code resume} and {@code stop} mean. */
final class CampaignChoice {
  @Parameters(arity = "0..1", paramLabel = "CELL", description = "One cell. Default: all.")
  private @Nullable String cell;

  @Option(
      names = "--db",
      paramLabel = "FILE",
      description =
          "The campaign's database. Default: that of your one running campaign, or else lab.db here.")
  private @Nullable Path database;

  Path database() throws IOException {
    if (database != null) {
      return database;
    }
    List<RunningCampaign> running = RunningCampaign.all();
    if (running.size() == 1) {
      return running.get(0).database();
    }
    Path here = Path.of(RunCommand.DATABASE);
    if (Files.exists(here)) {
      return here;
    }
    throw new UsageException(
        running.isEmpty()
            ? "no campaign of yours is running. Name a stored one with --db FILE."
            : "several campaigns are running. Choose one:"
                + running.stream()
                    .map(run -> System.lineSeparator() + "  --db " + run.database())
                    .collect(Collectors.joining()));
  }

  /** The statuses of the chosen cells. */
  List<Entry.CellStatus> cells(StudyReader reader, Path file) {
    List<Entry.CellStatus> all = reader.cellStatuses();
    List<Entry.CellStatus> chosen =
        all.stream().filter(status -> cell == null || status.cell().equals(cell)).toList();
    if (chosen.isEmpty()) {
      throw new UsageException(
          file
              + (all.isEmpty()
                  ? ": no campaign has run in this database."
                  : ": no cell is named "
                      + cell
                      + ". The cells are "
                      + all.stream().map(Entry.CellStatus::cell).collect(Collectors.joining(", "))
                      + "."));
    }
    return chosen;
  }

  /** Gives the command to the run, or else leaves it in the database for the next one. */
  int steer(Steering.Command command, Output output) throws IOException {
    Path file = database();
    try (StudyReader reader = StudyReader.open(file)) {
      cells(reader, file);
    }
    Optional<RunningCampaign> running = RunningCampaign.of(file);
    Steering.Reply reply;
    if (running.isPresent()) {
      reply = running.get().send(command, cell);
    } else {
      try (Study study = Study.open(file)) {
        reply = new StoredSteering(study).send(command, cell);
      }
    }
    reply.message().lines().forEach((reply.done() ? output.text() : output.notes())::println);
    if (running.isEmpty()) {
      output
          .text()
          .println("The campaign in " + file + " is not running. 'cellrig run' goes on from here.");
    }
    output.json(reply);
    return reply.done() ? 0 : Failures.FAILED;
  }
}
