package org.cellrig.scheduler.telemetry;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Study;

/**
 * Fetches a URL at intervals, but only while the run keeps committing. So it falls silent for a
 * dead computer, a hung run and a lost database alike.
 */
final class Heartbeat implements FollowerThread.Work {
  private final Webhook address;
  private final long everyMs;
  private final AtomicBoolean committed;
  private final Outage outage;
  private final Stopwatch sinceBeat = new Stopwatch();

  /** The run sets the flag after each commit, and each beat clears it. */
  Heartbeat(Study study, Webhook address, double everyS, AtomicBoolean committed) {
    this.address = address;
    this.committed = committed;
    everyMs = Math.round(1000 * everyS);
    outage = new Outage(study, "The heartbeat's URL");
  }

  @Override
  public boolean pass(boolean last) {
    if (last
        || !sinceBeat.passed(everyMs)
        || !outage.mayTry(false)
        || !committed.getAndSet(false)) {
      return false;
    }
    try {
      int status = address.get();
      if (status / 100 != 2) {
        throw new IOException("It answers HTTP " + status + ".");
      }
      sinceBeat.restart();
      outage.over();
    } catch (IOException e) {
      outage.failed(String.valueOf(e.getMessage()), false);
    }
    return false;
  }

  @Override
  public void close() {}
}
