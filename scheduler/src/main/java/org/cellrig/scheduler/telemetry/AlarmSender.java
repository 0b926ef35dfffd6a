package org.cellrig.scheduler.telemetry;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/** Posts each alarm to the webhook, in order, until it has been taken. */
final class AlarmSender implements FollowerThread.Work {
  private static final String KEY = "telemetry/webhook";

  /** These find fault with one body, which must not hold up the alarms behind it. */
  private static final Set<Integer> BAD_BODY = Set.of(400, 413, 422);

  /** Chat services show {@code text}. */
  private record Body(
      String bench,
      @Nullable String cell,
      Instant at,
      Entry.Level level,
      String message,
      String text) {}

  private final Study study;
  private final StudyReader reader;
  private final String bench;
  private final Webhook webhook;
  private final UnstoredAlarms unstored;
  private final Outage outage;
  private long cursor;

  AlarmSender(Study study, String bench, Webhook webhook, UnstoredAlarms unstored) {
    this.study = study;
    this.bench = bench;
    this.webhook = webhook;
    this.unstored = unstored;
    reader = study.reader();
    outage = new Outage(study, "The webhook");
    cursor = Long.parseLong(reader.savedStates(KEY).getOrDefault(KEY, "0"));
  }

  @Override
  public boolean pass(boolean last) {
    if (!outage.mayTry(last)) {
      return false;
    }
    try {
      for (Entry.Event alarm : unstored.waiting()) {
        send(alarm);
        unstored.markSent(alarm);
      }
      List<Numbered<Entry.Event>> alarms = reader.eventsAfter(cursor, Entry.Level.ALARM, 10);
      for (Numbered<Entry.Event> alarm : alarms) {
        if (!unstored.knows(alarm.value())) {
          send(alarm.value());
        }
        cursor = alarm.number();
        Outage.tryToStore(study, new Entry.StateSaved(KEY, Long.toString(cursor)));
      }
      return !alarms.isEmpty() || !unstored.waiting().isEmpty();
    } catch (IOException e) {
      return outage.failed(String.valueOf(e.getMessage()), last);
    }
  }

  private void send(Entry.Event alarm) throws IOException {
    String where = alarm.cell() == null ? bench : bench + ", cell " + alarm.cell();
    String text = "cellrig alarm on " + where + ": " + alarm.message();
    int status =
        webhook.post(
            Json.write(
                new Body(bench, alarm.cell(), alarm.at(), alarm.level(), alarm.message(), text)));
    if (BAD_BODY.contains(status)) {
      outage.log(
          Entry.Level.WARNING,
          "The webhook refused an alarm (HTTP " + status + "): " + alarm.message());
    } else if (status / 100 != 2) {
      throw new IOException("It answers HTTP " + status + ".");
    }
    outage.over();
  }

  @Override
  public void close() {
    reader.close();
  }
}
