package org.cellrig.scheduler.telemetry;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** Everything that a running bench sends out. Each destination has its own thread and cursor. */
public final class Telemetry implements Follower {
  private final List<Follower> threads = new ArrayList<>();
  private final List<UnstoredAlarms> queues = new ArrayList<>();

  private Telemetry() {}

  /**
   * Starts, or goes on where the last run left off. It does not wait for either destination.
   *
   * @throws TelemetryException if an address, a secret's variable or a certificate is unusable
   */
  public static Follower start(
      Study study, String bench, Lab.@Nullable Broker broker, Lab.@Nullable Webhook webhook) {
    return start(study, bench, broker, webhook, System::getenv);
  }

  static Follower start(
      Study study,
      String bench,
      Lab.@Nullable Broker broker,
      Lab.@Nullable Webhook webhook,
      Function<String, @Nullable String> environment) {
    // Both are checked before either starts.
    BrokerLink link = broker == null ? null : new BrokerLink(broker, environment);
    Webhook hook = webhook == null ? null : new Webhook(webhook, environment);
    Telemetry telemetry = new Telemetry();
    if (hook != null) {
      telemetry.add("The webhook", 200, queue -> new AlarmSender(study, bench, hook, queue));
    }
    if (link != null) {
      telemetry.add("MQTT telemetry", 500, queue -> new Publisher(study, bench, link, queue));
    }
    return telemetry;
  }

  private void add(String name, int pauseMs, Function<UnstoredAlarms, FollowerThread.Work> work) {
    UnstoredAlarms queue = new UnstoredAlarms();
    queues.add(queue);
    threads.add(FollowerThread.start(name, Duration.ofMillis(pauseMs), work.apply(queue)));
  }

  @Override
  public void wake() {
    threads.forEach(Follower::wake);
  }

  @Override
  public void unstored(Entry.Event alarm) {
    queues.forEach(queue -> queue.add(alarm));
    wake();
  }

  @Override
  public void finish(boolean catchUp) {
    threads.forEach(thread -> thread.finish(catchUp));
  }
}
