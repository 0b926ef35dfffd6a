package org.cellrig.scheduler.internal.campaign;

import java.util.Map;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.store.Entry;

/** Keeps trying to turn off a channel that its cell has left, and holds the lease until it has. */
final class SwitchOffTask extends Task {
  private static final int TRIES_ON_LEAVING = 5;

  private final Lease lease;
  private final OutputEntry output;
  private int triesLeft = Integer.MAX_VALUE;

  SwitchOffTask(CellTask cell) {
    super(cell.link, new Outbox(cell.clock, cell.name()), cell.clock);
    lease = cell.lease();
    output = lease.entry();
    dueS = clock.nowS();
    outbox.alarm(
        "cellrig cannot confirm that "
            + output.title()
            + " is off, and keeps trying. Switch it off by hand.");
  }

  Lease lease() {
    return lease;
  }

  @Override
  public void tick() {
    if (triesLeft > 0) {
      try {
        link.ensure(outbox);
        link.order(link.instrument().channel(output.channel())::off);
        outbox.info("Its old output, " + output.title() + ", is off now.");
        lease.markOff();
        triesLeft = 0;
      } catch (InstrumentException e) {
        triesLeft--;
      }
    }
    dueS = triesLeft > 0 ? clock.nowS() + LONGEST_PERIOD_S : NEVER;
    if (triesLeft == 0) {
      lease.close();
    }
  }

  @Override
  public void leave() {
    triesLeft = Math.min(triesLeft, TRIES_ON_LEAVING);
  }

  @Override
  public void save(Map<String, Entry> latest, BenchClock campaign) {}
}
