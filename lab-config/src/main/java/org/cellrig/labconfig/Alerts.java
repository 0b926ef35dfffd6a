package org.cellrig.labconfig;

import java.time.LocalTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a bench reaches a person who is away, beside its webhook. */
public record Alerts(@Nullable Mail mail, @Nullable Heartbeat heartbeat) {
  public static final Alerts NONE = new Alerts(null, null);

  /**
   * Where alarms and summaries are mailed.
   *
   * @param passwordVariable the environment variable that holds the password
   * @param caFile a PEM file of the certificates to trust, in place of the system's
   * @param summaryAt the local time of the daily summary; null for none
   */
  public record Mail(
      String host,
      int port,
      Security security,
      String from,
      List<String> to,
      @Nullable String username,
      @Nullable String passwordVariable,
      @Nullable String caFile,
      @Nullable LocalTime summaryAt) {
    public Mail {
      to = List.copyOf(to);
    }
  }

  /** How the connection to a mail server is encrypted. */
  public enum Security {
    STARTTLS,
    TLS,
    NONE
  }

  /** A URL that is fetched at intervals, so that whoever serves it notices when that stops. */
  public record Heartbeat(Lab.Webhook address, double everyS) {}
}
