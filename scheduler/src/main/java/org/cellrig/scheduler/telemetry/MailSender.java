package org.cellrig.scheduler.telemetry;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.scheduler.internal.mail.Letter;
import org.cellrig.scheduler.internal.mail.MailServer;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Mails the alarms that are waiting, all in one letter, and a summary each day and at the end. */
final class MailSender implements FollowerThread.Work {
  private static final Logger LOG = LoggerFactory.getLogger(MailSender.class);
  private static final String KEY = "telemetry/mail";
  private static final int ALARMS_PER_LETTER = 200;
  private static final int EVENTS_PER_SUMMARY = 1000;
  private static final long LONGEST_WAIT_MS = 120_000;
  private static final long AFTER_REFUSED_LOGIN_MS = 900_000;

  /**
   * After this many letters in a row, one goes each minute, so that no server takes it for spam.
   */
  private static final int BURST = 10;

  /** How long a summary waits for the new run to store its cells' states. */
  private static final Duration SETTLING = Duration.ofMinutes(1);

  /**
   * What outlasts the run.
   *
   * @param alarm the number of the last alarm that was mailed
   * @param summarized the number of the last event that a summary has told of
   * @param day the date for which the last daily summary was due
   */
  private record Cursor(long alarm, long summarized, String day) {}

  private final Study study;
  private final StudyReader reader;
  private final String bench;
  private final MailServer server;
  private final @Nullable LocalTime summaryAt;
  private final UnstoredAlarms unstored;
  private final Clock clock;
  private final Instant began;
  private final Outage outage;
  private final Stopwatch sinceAllowance = new Stopwatch();

  /** Mail that is new to an old study does not go through its history. */
  private final Instant oldestAlarm;

  private Cursor cursor;
  private int allowance = BURST;
  private boolean endTold;

  MailSender(
      Study study,
      String bench,
      MailServer server,
      @Nullable LocalTime summaryAt,
      UnstoredAlarms unstored,
      Clock clock) {
    this.study = study;
    this.bench = bench;
    this.server = server;
    this.summaryAt = summaryAt;
    this.unstored = unstored;
    this.clock = clock;
    began = clock.instant();
    reader = study.reader();
    outage = new Outage(study, "The mail server", LONGEST_WAIT_MS);
    String stored = reader.savedStates(KEY).get(KEY);
    cursor = stored == null ? new Cursor(0, 0, "") : Json.read(stored, Cursor.class);
    oldestAlarm = stored == null ? began.minus(Duration.ofDays(1)) : Instant.MIN;
  }

  @Override
  public boolean pass(boolean last) {
    if (allowance < BURST && sinceAllowance.lap(60_000)) {
      allowance++;
    }
    if (!outage.mayTry(last) || (allowance <= 0 && !last)) {
      return false;
    }
    try {
      return mailAlarms() || mailSummary(last);
    } catch (MailServer.LoginRefused e) {
      outage.failed(String.valueOf(e.getMessage()), false);
      outage.waitAtLeast(AFTER_REFUSED_LOGIN_MS);
      return false;
    } catch (IOException e) {
      return outage.failed(String.valueOf(e.getMessage()), last);
    } catch (StoreException e) {
      // The run raises its own alarm about that, and this thread must be ready for it.
      LOG.debug("no summary can be read", e);
      return false;
    }
  }

  private boolean mailAlarms() throws IOException {
    List<Entry.Event> direct = unstored.waiting();
    List<Numbered<Entry.Event>> stored = storedAlarms();
    List<Entry.Event> alarms = new ArrayList<>();
    for (Numbered<Entry.Event> alarm : stored) {
      if (!unstored.knows(alarm.value()) && !alarm.value().at().isBefore(oldestAlarm)) {
        alarms.add(alarm.value());
      }
    }
    alarms.addAll(direct);
    if (!alarms.isEmpty()) {
      send(Letter.ofAlarms(bench, alarms, clock.getZone()));
      direct.forEach(unstored::markSent);
    }
    if (!stored.isEmpty()) {
      move(new Cursor(stored.get(stored.size() - 1).number(), cursor.summarized(), cursor.day()));
    }
    return !stored.isEmpty() || !direct.isEmpty();
  }

  /** A database that cannot be read must not hold up the alarm that says so. */
  private List<Numbered<Entry.Event>> storedAlarms() {
    try {
      return reader.eventsAfter(cursor.alarm(), Entry.Level.ALARM, ALARMS_PER_LETTER);
    } catch (StoreException e) {
      LOG.debug("no stored alarm can be read", e);
      return List.of();
    }
  }

  private boolean mailSummary(boolean last) throws IOException {
    if (summaryAt == null || endTold) {
      return false;
    }
    String day =
        LocalDateTime.now(clock).minusSeconds(summaryAt.toSecondOfDay()).toLocalDate().toString();
    if (!last && day.equals(cursor.day())) {
      return false;
    }
    List<Entry.CellStatus> cells = reader.cellStatuses();
    boolean fresh = cells.stream().anyMatch(cell -> cell.at().isAfter(began));
    if (!last && !fresh && clock.instant().isBefore(began.plus(SETTLING))) {
      return false;
    }
    List<Numbered<Entry.Event>> events =
        reader.latestEvents(Entry.Level.WARNING, EVENTS_PER_SUMMARY).stream()
            .filter(event -> event.number() > cursor.summarized())
            .toList();
    send(
        Letter.ofSummary(
            last ? "final summary" : "daily summary",
            bench,
            cells,
            reader.chamberStatuses(),
            events.stream().map(Numbered::value).toList(),
            clock.getZone()));
    endTold = last;
    move(
        new Cursor(
            cursor.alarm(), events.isEmpty() ? cursor.summarized() : events.get(0).number(), day));
    return false;
  }

  private void send(Letter letter) throws IOException {
    List<String> refused = server.send(letter);
    allowance--;
    sinceAllowance.restart();
    outage.over();
    if (!refused.isEmpty()) {
      outage.log(
          Entry.Level.WARNING,
          "The mail server took a letter, but not for " + String.join(", ", refused) + ".");
    }
  }

  private void move(Cursor next) {
    cursor = next;
    Outage.tryToStore(study, new Entry.StateSaved(KEY, Json.text(next)));
  }

  /** A stored alarm can wait for the next run, but one that is not would be lost with this one. */
  @Override
  public void close() {
    try (reader) {
      List<Entry.Event> direct = unstored.waiting();
      if (!direct.isEmpty()) {
        server.send(Letter.ofAlarms(bench, direct, clock.getZone()));
      }
    } catch (IOException e) {
      LOG.warn("An alarm could be neither stored nor mailed. {}", e.getMessage());
    }
  }
}
