package org.cellrig.app.internal.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.service.internal.control.Ending;
import org.cellrig.service.internal.control.RunningBench;
import org.cellrig.service.internal.os.Interruption;
import org.cellrig.service.internal.session.CampaignSession;
import org.cellrig.service.internal.session.ForegroundRun;
import org.cellrig.store.Entry;

/** A run as its terminal sees it: the log on screen, a clean end on Ctrl-C, and how it ended. */
public record RunTerminal(Path database, Output output, Predicate<Entry.Event> wanted) {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final long POLL_MS = 250;

  /** Makes a session's request, given where its events and its other notes go. */
  public interface Requests {
    CampaignSession.Request with(Consumer<Entry.Event> log, Consumer<String> notes);
  }

  /** Runs a campaign in this process. */
  public Ending runHere(Requests requests) throws IOException {
    try (Progress progress = new Progress("Campaign")) {
      return ForegroundRun.run(
          requests.with(
              event -> print(event, progress), note -> progress.println(output.notes(), note)),
          progress::show,
          this::summarize);
    }
  }

  /** Follows a campaign that a bench runs, to its end. */
  Ending follow(RunningBench bench, RunningBench.Handover handover, RunningBench.News first) {
    try (Progress progress = new Progress("Campaign");
        Interruption interruption = new Interruption()) {
      interruption.onSignal(() -> bench.interrupt(handover));
      for (RunningBench.News news = first; ; news = bench.news(handover, news.next())) {
        news.events().forEach(event -> print(event, progress));
        progress.show(ForegroundRun.fractionDone(news.cells()));
        Ending ending = news.ending();
        if (ending != null) {
          return summarize(ending);
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MS));
      }
    }
  }

  public static int exitCode(Ending ending) {
    if (ending.cells().stream().anyMatch(cell -> cell.state().equals("tripped"))) {
      return Failures.SAFETY_LIMIT;
    }
    return ending.stored() && !ending.cutShort() && ending.leftOn().isEmpty() ? 0 : Failures.FAILED;
  }

  static String line(Entry.Event event) {
    return line("", event);
  }

  static String line(String source, Entry.Event event) {
    String level = event.level() == Entry.Level.INFO ? "" : event.level() + " ";
    return STAMP.format(event.at())
        + " "
        + level
        + source
        + (event.cell() == null ? "" : event.cell() + ": ")
        + event.message();
  }

  private void print(Entry.Event event, Progress progress) {
    if (event.level() != Entry.Level.INFO) {
      progress.println(output.notes(), line(event));
    } else if (wanted.test(event)) {
      progress.println(output.text(), line(event));
    }
  }

  private Ending summarize(Ending ending) {
    PrintWriter notes = output.notes();
    for (Entry.CellStatus cell : ending.cells()) {
      String resume = "cellrig resume " + cell.cell() + " --db " + database;
      if (cell.state().equals("tripped")) {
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
    ending
        .leftOn()
        .forEach(
            output ->
                notes.println(
                    "ALARM " + output + " could not be turned off. Switch it off by hand."));
    if (ending.cutShort()) {
      notes.println(
          "Interrupted"
              + (ending.leftOn().isEmpty() ? ", with every driven output off" : "")
              + ". Run the same command to go on.");
    }
    if (!ending.stored()) {
      notes.println(
          "The last samples could not be written to "
              + database
              + ". The next run goes on from those that were.");
    }
    return ending;
  }
}
