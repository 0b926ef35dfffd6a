package org.cellrig.scheduler.telemetry;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.cellrig.labconfig.Alerts;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.scheduler.internal.backup.Backups;
import org.cellrig.scheduler.internal.mail.MailServer;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** Everything that a running bench sends out. Each destination has its own thread and cursor. */
public final class Telemetry implements Follower {
  private final List<Follower> threads = new ArrayList<>();
  private final List<UnstoredAlarms> queues = new ArrayList<>();

  private final AtomicBoolean committed = new AtomicBoolean();

  private Telemetry() {}

  /**
   * Starts, or goes on where the last run left off. It does not wait for any destination.
   *
   * @throws TelemetryException if an address, a secret's variable or a certificate is unusable
   */
  public static Follower start(
      Study study, String bench, Lab.@Nullable Broker broker, Lab.@Nullable Webhook webhook) {
    return start(study, bench, broker, webhook, System::getenv);
  }

  /** Starts all that a lab file names, with this broker in place of its own. */
  public static Follower start(Study study, Lab lab, Lab.@Nullable Broker broker) {
    Telemetry telemetry =
        start(study, lab.name(), broker, lab.webhook(), lab.alerts(), System::getenv, localClock());
    if (lab.backup() != null) {
      // It ends first, so that an alarm about the last backup is still sent.
      telemetry.threads.add(
          0,
          FollowerThread.start(
              "The backup",
              Duration.ofSeconds(1),
              new Backups(study, lab.backup(), Clock.systemUTC())));
    }
    return telemetry;
  }

  static Follower start(
      Study study,
      String bench,
      Lab.@Nullable Broker broker,
      Lab.@Nullable Webhook webhook,
      Function<String, @Nullable String> environment) {
    return start(study, bench, broker, webhook, Alerts.NONE, environment, localClock());
  }

  static Telemetry start(
      Study study,
      String bench,
      Lab.@Nullable Broker broker,
      Lab.@Nullable Webhook webhook,
      Alerts alerts,
      Function<String, @Nullable String> environment,
      Clock clock) {
    // All are checked before any starts.
    BrokerLink link = broker == null ? null : new BrokerLink(broker, environment);
    Webhook hook = webhook == null ? null : new Webhook("webhook", webhook, environment);
    Alerts.Heartbeat beat = alerts.heartbeat();
    Webhook watcher = beat == null ? null : new Webhook("heartbeat", beat.address(), environment);
    Alerts.Mail mail = alerts.mail();
    MailServer server = mail == null ? null : mailServer(mail, environment);
    Telemetry telemetry = new Telemetry();
    if (hook != null) {
      telemetry.add("The webhook", 200, queue -> new AlarmSender(study, bench, hook, queue));
    }
    if (link != null) {
      telemetry.add("MQTT telemetry", 500, queue -> new Publisher(study, bench, link, queue));
    }
    if (mail != null && server != null) {
      telemetry.add(
          "Mail",
          500,
          queue -> new MailSender(study, bench, server, mail.summaryAt(), queue, clock));
    }
    if (beat != null && watcher != null) {
      Heartbeat heartbeat = new Heartbeat(study, watcher, beat.everyS(), telemetry.committed);
      telemetry.threads.add(
          FollowerThread.start("The heartbeat", Duration.ofMillis(200), heartbeat));
    }
    return telemetry;
  }

  /** A summary is due, and its times are written, in this computer's time zone. */
  private static Clock localClock() {
    return Clock.system(ZoneId.systemDefault());
  }

  private static MailServer mailServer(
      Alerts.Mail mail, Function<String, @Nullable String> environment) {
    String variable = mail.passwordVariable();
    String password = variable == null ? null : environment.apply(variable);
    if (variable != null && password == null) {
      throw new TelemetryException(
          "mail: the environment variable " + variable + ", for the password, is not set");
    }
    try {
      return new MailServer(mail, password);
    } catch (IOException e) {
      throw new TelemetryException("mail: " + e.getMessage());
    }
  }

  private void add(String name, int pauseMs, Function<UnstoredAlarms, FollowerThread.Work> work) {
    UnstoredAlarms queue = new UnstoredAlarms();
    queues.add(queue);
    threads.add(FollowerThread.start(name, Duration.ofMillis(pauseMs), work.apply(queue)));
  }

  @Override
  public void wake() {
    committed.set(true);
    threads.forEach(Follower::wake);
  }

  @Override
  public void unstored(Entry.Event alarm) {
    queues.forEach(queue -> queue.add(alarm));
    threads.forEach(Follower::wake);
  }

  @Override
  public void finish(boolean catchUp) {
    threads.forEach(thread -> thread.finish(catchUp));
  }
}
