package org.cellrig.scheduler.telemetry;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/** Gathers every bench that publishes on a broker into one study, until it is closed. */
public final class Collector implements AutoCloseable {
  private static final Set<String> WANTED =
      Set.of(
          Topics.LOG,
          Topics.SAMPLES,
          Topics.ESTIMATE,
          Topics.STATE,
          Topics.STATUS,
          Topics.POSITION);

  private static final long COMPLAINT_MS = 60_000;

  private final Study study;
  private final StudyReader reader;
  private final BrokerLink link;
  private final Consumer<String> notes;
  private final Map<Topics, Mirror> mirrors = new HashMap<>();
  private final Stopwatch sinceComplaint = new Stopwatch();
  private final FollowerThread upkeep;
  private volatile boolean checkupsDue = true;
  private boolean closed;

  private Collector(Study study, BrokerLink link, Consumer<String> notes) {
    this.study = study;
    this.link = link;
    this.notes = notes;
    reader = study.reader();
    upkeep = FollowerThread.start("Collecting", Duration.ofMillis(200), new Upkeep());
  }

  /**
   * Checks how a broker is to be reached, without connecting.
   *
   * @throws TelemetryException if its address, password variable or certificate is unusable
   */
  public static void check(Lab.Broker broker) {
    new BrokerLink(broker, System::getenv).drop();
  }

  /**
   * Starts. It waits for a broker that is not there yet.
   *
   * @param notes takes lines for the person who runs it, on any thread
   */
  public static Collector start(Study study, Lab.Broker broker, Consumer<String> notes) {
    return start(study, broker, notes, System::getenv);
  }

  static Collector start(
      Study study,
      Lab.Broker broker,
      Consumer<String> notes,
      Function<String, @Nullable String> environment) {
    return new Collector(study, new BrokerLink(broker, environment), notes);
  }

  /**
   * Runs on the MQTT client's thread, which acknowledges a message only once this has stored it.
   */
  private synchronized void receive(String topic, byte[] payload) {
    String leaf = topic.substring(topic.lastIndexOf('/') + 1);
    if (closed || !WANTED.contains(leaf) || payload.length == 0) {
      return;
    }
    Topics from = null;
    try {
      from = Json.read(payload, Topics.class);
      Mirror mirror = mirrors.computeIfAbsent(from, key -> new Mirror(study, reader, key, notes));
      switch (leaf) {
        case Topics.LOG -> {
          if (mirror.take(Json.read(payload, Payloads.Log.class))) {
            checkupsDue = true;
          }
        }
        case Topics.SAMPLES -> mirror.take(Json.read(payload, Payloads.Samples.class));
        case Topics.ESTIMATE -> mirror.take(Json.read(payload, Payloads.Estimates.class));
        case Topics.STATE -> mirror.take(Json.read(payload, Entry.CellStatus.class));
        case Topics.STATUS -> mirror.take(Json.read(payload, Payloads.Status.class));
        default -> {
          Payloads.Progress answer = mirror.answer(Json.read(payload, Payloads.Progress.class));
          link.post(from.message(null, Topics.COLLECTED, answer));
        }
      }
    } catch (RuntimeException e) {
      // It may have got ahead of the database. Read afresh, it will ask for what was not stored.
      mirrors.remove(from);
      if (sinceComplaint.lap(COMPLAINT_MS)) {
        notes.accept("A message on " + topic + " was not stored: " + e.getMessage());
      }
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    upkeep.finish(true);
    reader.close();
  }

  /** Keeps the connection up, and measures checkups without holding up the messages. */
  private final class Upkeep implements FollowerThread.Work {
    private final Stopwatch sinceTry = new Stopwatch();
    private String problem = "";

    @Override
    public boolean pass(boolean last) {
      if (!last && !link.isConnected() && sinceTry.lap(1000)) {
        connect();
      }
      if (checkupsDue) {
        checkupsDue = false;
        try {
          study.measureCheckups();
        } catch (RuntimeException e) {
          checkupsDue = true;
          throw e;
        }
      }
      return false;
    }

    private void connect() {
      try {
        link.connect(reader.id(), null, Topics.ALL, Collector.this::receive);
        problem = "";
        notes.accept("Connected to the broker.");
      } catch (IOException e) {
        link.drop();
        String now = String.valueOf(e.getMessage());
        if (!now.equals(problem)) {
          notes.accept("Waiting for the broker. " + now);
        }
        problem = now;
      }
    }

    @Override
    public void close() {
      link.disconnect();
    }
  }
}
