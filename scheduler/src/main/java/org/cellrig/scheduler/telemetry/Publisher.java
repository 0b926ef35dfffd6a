package org.cellrig.scheduler.telemetry;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.scheduler.telemetry.Payloads.Progress;
import org.cellrig.scheduler.telemetry.Topics.Message;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes a study behind a cursor, which moves only over what the broker has acknowledged. */
final class Publisher implements FollowerThread.Work {
  private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);
  private static final String KEY = "telemetry/mqtt";
  private static final long STATE_MS = 1000;
  private static final long POSITION_MS = 2000;
  private static final long SAVE_MS = 5000;

  // At the end it waits this long for any collector to speak up, and for a known one to get
  // further.
  private static final long LISTEN_MS = 2000;
  private static final long PATIENCE_MS = 15_000;

  /**
   * What outlasts the run.
   *
   * @param announced the last log entry that subscribers have had, however far it is sent back
   * @param collector whether a collector has ever answered
   */
  private record Cursor(Position position, long announced, boolean collector) {}

  private final Study study;
  private final StudyReader reader;
  private final Topics topics;
  private final BrokerLink link;
  private final UnstoredAlarms unstored;
  private final Outage outage;
  private final Map<String, Entry.CellStatus> states = new HashMap<>();
  private final AtomicReference<@Nullable Progress> request = new AtomicReference<>();
  private final Stopwatch sinceStates = new Stopwatch();
  private final Stopwatch sincePosition = new Stopwatch();
  private final Stopwatch sinceSaved = new Stopwatch();
  private final Stopwatch sinceMoved = new Stopwatch();
  private volatile @Nullable Position collected;
  private @Nullable Position collectedBefore;
  private @Nullable String answered;
  private Cursor cursor;
  private Cursor saved;
  private boolean ending;

  Publisher(Study study, String bench, BrokerLink link, UnstoredAlarms unstored) {
    this.study = study;
    this.link = link;
    this.unstored = unstored;
    reader = study.reader();
    topics = new Topics(bench, reader.id());
    outage = new Outage(study, "The MQTT broker");
    String stored = reader.savedStates(KEY).get(KEY);
    cursor =
        stored == null ? new Cursor(Position.START, 0, false) : Json.read(stored, Cursor.class);
    saved = cursor;
  }

  @Override
  public boolean pass(boolean last) {
    try {
      if (!link.isConnected()) {
        if (!outage.mayTry(last)) {
          return false;
        }
        connect();
      }
      if (last && !ending) {
        ending = true;
        refreshAll();
      }
      goBackIfAsked();
      boolean more = publish();
      boolean logged = outage.over();
      if (sinceSaved.lap(SAVE_MS)) {
        save();
      }
      return more || logged || (last && awaitsCollector());
    } catch (IOException e) {
      link.drop();
      return outage.failed(String.valueOf(e.getMessage()), last);
    }
  }

  private void connect() throws IOException {
    Message will = status(false, true);
    link.connect(topics.study(), will, topics.topic(null, Topics.COLLECTED), this::hear);
    // A collector that asked while the bench was away takes the change as its cue to ask again.
    answered = UUID.randomUUID().toString();
    refreshAll();
  }

  private void refreshAll() {
    states.clear();
    sinceStates.expire();
    sincePosition.expire();
    sinceMoved.restart();
  }

  /** Runs on the MQTT client's thread. */
  private void hear(String topic, byte[] payload) {
    try {
      if (Json.read(payload, Topics.class).equals(topics)) {
        Progress progress = Json.read(payload, Progress.class);
        if (progress.request() != null) {
          request.set(progress);
        }
        collected = progress.position();
      }
    } catch (RuntimeException e) {
      LOG.debug("ignored a message on {}", topic, e);
    }
  }

  private void goBackIfAsked() {
    Progress asked = request.getAndSet(null);
    if (asked != null && asked.position() != null && asked.position().log() <= reader.lastFact()) {
      cursor = new Cursor(asked.position(), cursor.announced(), true);
      answered = asked.request();
      states.clear();
      sinceStates.expire();
    }
  }

  private boolean publish() throws IOException {
    for (Entry.Event alarm : unstored.waiting()) {
      link.publish(List.of(topics.message(alarm.cell(), Topics.EVENT, alarm)));
      unstored.markSent(alarm);
    }
    Feed feed = new Feed(reader, topics, cursor.position(), this::isNews);
    Position reached = feed.position();
    List<Message> messages = new ArrayList<>(feed.messages());
    if (sinceStates.lap(STATE_MS)) {
      for (Entry.CellStatus state : reader.cellStatuses()) {
        if (!state.equals(states.put(state.cell(), state))) {
          messages.add(topics.message(state.cell(), Topics.STATE, state));
        }
      }
    }
    boolean moved = !reached.equals(cursor.position());
    if (ending && moved) {
      sincePosition.expire();
    }
    if (sincePosition.lap(POSITION_MS)) {
      messages.add(status(true, false));
      messages.add(topics.message(null, Topics.POSITION, new Progress(reached, answered)));
    }
    link.publish(messages);
    if (moved) {
      sinceMoved.restart();
    }
    boolean collector = cursor.collector() || collected != null;
    cursor = new Cursor(reached, Math.max(cursor.announced(), reached.log()), collector);
    return moved && feed.more();
  }

  private boolean isNews(Numbered<Entry.Event> event) {
    return event.number() > cursor.announced() && !unstored.knows(event.value());
  }

  private Message status(boolean online, boolean lost) {
    List<Entry.ChamberStatus> chambers = lost ? List.of() : reader.chamberStatuses();
    return topics.message(
        null, Topics.STATUS, new Payloads.Status(online, lost, Instant.now(), chambers));
  }

  private boolean awaitsCollector() {
    Position has = collected;
    if (has != null && !has.lacksAnyOf(cursor.position())) {
      return false;
    }
    if (has != null && !has.equals(collectedBefore)) {
      collectedBefore = has;
      sinceMoved.restart();
    }
    if (!sinceMoved.passed(cursor.collector() ? PATIENCE_MS : LISTEN_MS)) {
      return Stopwatch.pause(50);
    }
    if (cursor.collector()) {
      LOG.warn("The collector has not confirmed all data. Once it is up, run the campaign again.");
    }
    return false;
  }

  private void save() {
    if (!cursor.equals(saved)
        && Outage.tryToStore(study, new Entry.StateSaved(KEY, Json.text(cursor)))) {
      saved = cursor;
    }
  }

  @Override
  public void close() {
    try (reader) {
      save();
      if (link.isConnected()) {
        link.publish(List.of(status(false, false)));
        link.disconnect();
      }
    } catch (IOException e) {
      LOG.debug("left without a goodbye", e);
    } finally {
      link.drop();
    }
  }
}
