package org.cellrig.scheduler.internal.campaign;

import java.util.Map;
import java.util.Set;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.driven.DrivenCell;

/** Looks at the instruments that a campaign has not used yet, before anything is switched. */
public final class Preflight {
  private static final double IDLE_C_RATE = 0.02;

  private Preflight() {}

  /**
   * Refuses a start if one does not answer, or a channel is carrying someone else's test. Those in
   * use already are not asked: after a power cut, the run must start and keep trying to reach them.
   */
  public static void check(
      Campaign campaign, Bench bench, Map<String, String> saved, Set<String> unmoved) {
    try {
      for (Map.Entry<String, ChamberTask> chamber : bench.chambers().entrySet()) {
        if (!saved.containsKey(ChamberTask.KEY + chamber.getKey())) {
          chamber.getValue().link.ensure(chamber.getValue().outbox);
        }
      }
      for (CellTask task : bench.cells()) {
        if (!unmoved.contains(task.cell.name()) || bench.reopened(task.cell.name())) {
          task.link.ensure(task.outbox);
          Lab.ChannelSpec channel = task.cell.channel();
          Reading reading = task.link.ask(bench.reader(channel));
          if (task instanceof DrivenCell
              && Math.abs(reading.currentA()) > IDLE_C_RATE * campaign.cellType().capacityAh()) {
            throw new RunException(
                "channel "
                    + channel.name()
                    + " already carries "
                    + Words.quantity(reading.currentA(), "A")
                    + ". Stop whatever is running on it, or check the channel's number in the lab file. Nothing was switched.",
                false);
          }
        }
      }
    } catch (InstrumentException e) {
      throw new RunException(e.getMessage() + " Nothing was switched.", false);
    }
  }
}
