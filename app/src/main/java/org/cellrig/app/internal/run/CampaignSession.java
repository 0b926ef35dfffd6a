package org.cellrig.app.internal.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.cli.Version;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.CampaignRun;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.live.LiveEstimation;
import org.cellrig.scheduler.telemetry.Telemetry;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * A run with all that goes round it in a process: its database, its followers, steering from other
 * terminals, the dashboard, the log on screen, and a clean end on Ctrl-C.
 */
public record CampaignSession(
    Campaign campaign,
    Path database,
    OptionalDouble speed,
    boolean acceptChanges,
    Lab.@Nullable Broker broker,
    @Nullable Consumer<String> wireTrace,
    @Nullable DashboardFlags dashboardFlags,
    Output output) {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** How the cells were left, and the exit code for that. */
  public record Ending(List<Entry.CellStatus> cells, int exitCode) {}

  /** Runs the campaign, printing its warnings, its alarms and the other events that are wanted. */
  public Ending run(Predicate<Entry.Event> wanted) throws IOException {
    try (Progress progress = new Progress("Campaign")) {
      Consumer<Entry.Event> log =
          event -> {
            if (event.level() != Entry.Level.INFO) {
              progress.println(output.notes(), line(event));
            } else if (wanted.test(event)) {
              progress.println(output.text(), line(event));
            }
          };
      CampaignRun.Options options =
          new CampaignRun.Options(speed, acceptChanges, Version.NUMBER, log, wireTrace);
      // Closed last, so that after a signal the process lives until the database is closed.
      try (Interruption interruption = new Interruption();
          Study study =
              Study.open(database, speed.isPresent() ? Study.Sync.RELAXED : Study.Sync.DURABLE);
          CampaignRun run = prepare(study, options)) {
        interruption.onSignal(run::interrupt);
        return runFollowed(run, study, interruption, progress);
      }
    }
  }

  private CampaignRun prepare(Study study, CampaignRun.Options options) {
    if (study.lastRun().isEmpty()) {
      refuseToMixWithImports(study);
    }
    return CampaignRun.prepare(campaign, study, options);
  }

  /** A first run counts checkups from 0, and one model is fitted to all the cells of a study. */
  private void refuseToMixWithImports(Study study) {
    List<StoredRecording> imported;
    try (StudyReader reader = study.reader()) {
      imported = reader.recordings().stream().filter(it -> it.source() != null).toList();
    }
    String advice = ". Name another database with --db.";
    if (campaign.lab().simulated() && !imported.isEmpty()) {
      throw new UsageException(
          database + " holds imported files, and this lab's cells are simulated" + advice);
    }
    for (Campaign.Cell cell : campaign.cells()) {
      if (imported.stream().anyMatch(it -> it.checkup() != null && it.cell().equals(cell.name()))) {
        throw new UsageException(
            database
                + " holds imported checkups of "
                + cell.name()
                + ", which the campaign's own would be merged with"
                + advice);
      }
    }
  }

  private Ending runFollowed(
      CampaignRun run, Study study, Interruption interruption, Progress progress)
      throws IOException {
    List<Follower> followers = new ArrayList<>();
    CampaignRun.Result result = null;
    try {
      // In this order, telemetry ends last and so sends the last estimates.
      followers.add(LiveEstimation.start(study, campaign, speed.isPresent()));
      Lab lab = campaign.lab();
      followers.add(Telemetry.start(study, lab, broker));
      SteeringServer steering = steering(run);
      RunDashboard dashboard =
          dashboardFlags == null
              ? null
              : new RunDashboard(
                  dashboardFlags, database, run, line -> progress.println(output.notes(), line));
      try (steering;
          dashboard) {
        result = run.run(followers, cells -> progress.show(fractionDone(cells)));
      }
      Ending ending = new Ending(result.cells(), summarize(result));
      if (!result.interrupted() && result.stored()) {
        // Every output is off by now, so a signal need not wait for the followers to catch up.
        interruption.close();
      }
      return ending;
    } finally {
      for (Follower follower : followers) {
        follower.finish(result != null && !result.interrupted() && result.stored());
      }
    }
  }

  /** The share of the campaign that is over, as far as the cells can tell. */
  static double fractionDone(List<Entry.CellStatus> cells) {
    double nowS = cells.stream().mapToDouble(Entry.CellStatus::benchTimeS).max().orElse(0);
    double leftS = cells.stream().mapToDouble(Entry.CellStatus::timeLeftS).max().orElse(Double.NaN);
    return leftS >= 0 && nowS > 0 ? nowS / (nowS + leftS) : 0;
  }

  static String line(Entry.Event event) {
    String level = event.level() == Entry.Level.INFO ? "" : event.level() + " ";
    return STAMP.format(event.at())
        + " "
        + level
        + (event.cell() == null ? "" : event.cell() + ": ")
        + event.message();
  }

  private @Nullable SteeringServer steering(CampaignRun run) {
    try {
      return new SteeringServer(database, run);
    } catch (IOException e) {
      output
          .notes()
          .println(
              "warning: pause, resume and stop will not reach this run ("
                  + e.getMessage()
                  + "). Set CELLRIG_HOME to a folder that you can write to.");
      return null;
    }
  }

  /** Says how the run ended, and returns the exit code for that. */
  private int summarize(CampaignRun.Result result) {
    PrintWriter notes = output.notes();
    boolean tripped = false;
    for (Entry.CellStatus cell : result.cells()) {
      String resume = "cellrig resume " + cell.cell() + " --db " + database;
      if (cell.state().equals("tripped")) {
        tripped = true;
        notes.println(
            cell.cell()
                + " is tripped: "
                + cell.detail()
                + ". Look at it, then: "
                + resume
                + " --clear-trip");
      } else if (cell.state().equals("stopped")) {
        notes.println(cell.cell() + " is stopped. To go on with it in the next run: " + resume);
      }
    }
    boolean cutShort =
        result.interrupted()
            && !result.cells().stream().allMatch(cell -> cell.state().equals("finished"));
    if (cutShort) {
      notes.println("Interrupted, with every driven output off. Run the same command to go on.");
    }
    if (!result.stored()) {
      notes.println(
          "The last samples could not be written to "
              + database
              + ". The next run goes on from those that were.");
    }
    return tripped ? Failures.SAFETY_LIMIT : result.stored() && !cutShort ? 0 : Failures.FAILED;
  }
}
