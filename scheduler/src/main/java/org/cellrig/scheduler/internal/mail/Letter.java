package org.cellrig.scheduler.internal.mail;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cellrig.store.Entry;

/** An e-mail in plain text. */
public record Letter(String subject, String text) {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss xxx", Locale.ROOT);
  private static final int EVENTS_SHOWN = 30;

  /** Tells of at least one alarm, oldest first. */
  public static Letter ofAlarms(String bench, List<Entry.Event> alarms, ZoneId zone) {
    Entry.Event first = alarms.get(0);
    String what = alarms.size() == 1 ? "alarm" : alarms.size() + " alarms";
    String where = first.cell() == null ? bench : bench + ", cell " + first.cell();
    return new Letter(
        "cellrig " + what + " on " + where + ": " + first.message(),
        alarms.stream().map(alarm -> line(alarm, zone)).collect(Collectors.joining()));
  }

  /**
   * Tells how every cell and chamber stands.
   *
   * @param title such as "daily summary"
   * @param events the warnings and alarms since the last summary, newest first
   */
  public static Letter ofSummary(
      String title,
      String bench,
      List<Entry.CellStatus> cells,
      List<Entry.ChamberStatus> chambers,
      List<Entry.Event> events,
      ZoneId zone) {
    Map<String, Integer> states = new TreeMap<>();
    cells.forEach(cell -> states.merge(cell.state(), 1, Integer::sum));
    String tally =
        states.entrySet().stream()
            .map(state -> state.getValue() + " " + state.getKey())
            .collect(Collectors.joining(", "));
    long alarms = events.stream().filter(event -> event.level() == Entry.Level.ALARM).count();
    StringBuilder text = new StringBuilder();
    cells.stream()
        .map(Entry.CellStatus::at)
        .max(Instant::compareTo)
        .ifPresent(
            at ->
                text.append("As stored at ").append(STAMP.format(at.atZone(zone))).append(":\n\n"));
    cells.forEach(cell -> text.append(describe(cell)));
    for (Entry.ChamberStatus chamber : chambers) {
      text.append(
          "Chamber "
              + chamber.chamber()
              + ": "
              + chamber.state()
              + figure(", %.1f degC", chamber.temperatureC())
              + figure(", set to %.1f degC", chamber.setpointC())
              + "\n");
    }
    text.append(
        events.isEmpty()
            ? "\nNo warning or alarm since the last summary.\n"
            : "\nWarnings and alarms since the last summary, newest first:\n\n");
    events.stream().limit(EVENTS_SHOWN).forEach(event -> text.append(line(event, zone)));
    if (events.size() > EVENTS_SHOWN) {
      text.append("There are more. The database's view 'events' has them all.\n");
    }
    return new Letter(
        "cellrig "
            + title
            + " of "
            + bench
            + ": "
            + (cells.isEmpty() ? "no cells" : tally)
            + (alarms == 0 ? "" : "; " + alarms + (alarms == 1 ? " alarm" : " alarms")),
        text.toString());
  }

  private static String describe(Entry.CellStatus cell) {
    return cell.cell()
        + " on "
        + cell.channel()
        + ": "
        + cell.state()
        + (cell.detail().isEmpty() ? "" : " (" + cell.detail() + ")")
        + "\n  "
        + (cell.activity().isEmpty() ? "" : cell.activity() + ", ")
        + "cycle "
        + cell.cycle()
        + figure(", SOH %.1f %%", 100 * cell.soh())
        + figure(", %.3f V", cell.voltageV())
        + figure(", %.3f A", cell.currentA())
        + figure(", %.1f degC", cell.temperatureC())
        + (cell.timeLeftS() > 0 ? figure(", about %.1f days left", cell.timeLeftS() / 86_400) : "")
        + "\n";
  }

  private static String line(Entry.Event event, ZoneId zone) {
    return STAMP.format(event.at().atZone(zone))
        + " "
        + event.level()
        + " "
        + (event.cell() == null ? "" : event.cell() + ": ")
        + event.message()
        + "\n";
  }

  /** Nothing for a value that is not known. */
  private static String figure(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "";
  }
}
