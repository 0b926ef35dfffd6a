package org.cellrig.scheduler.internal.campaign;

import java.util.Map;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.outputs.Signature;
import org.jspecify.annotations.Nullable;

/**
 * Looks at an instrument and a channel before a campaign switches anything on them. One that the
 * campaign knows need not answer: after a power cut, the run must start and keep trying.
 *
 * @param accept whether a person has agreed to changes, such as another instrument at an address
 * @param outbox takes what there is to say
 */
public record Preflight(Bench bench, Map<String, String> saved, boolean accept, Outbox outbox) {
  private static final double IDLE_C_RATE = 0.02;

  /** What the campaign knows of a channel. */
  enum History {
    /** It has never had it, or has given it up. */
    NEW,
    /** It has left it off, and will not touch it unless a person says so. */
    STOPPED,
    /** It has left it off. */
    OFF,
    /** It died with the output possibly on. */
    MAYBE_ON
  }

  void chamber(ChamberTask chamber) {
    onLane(
        chamber.link,
        () -> connect(chamber.link, saved.containsKey(ChamberTask.KEY + chamber.spec().name())));
  }

  /**
   * Refuses a channel that does not answer, or that carries somebody else's test.
   *
   * @param last what the cell's last run may have left flowing
   * @return whether it is the channel that the cell was last on
   */
  boolean channel(Campaign.Cell cell, Campaign plan, History history, @Nullable Signature last) {
    Link link = bench.link(Bench.config(plan.lab(), cell.channel().instrument()));
    if (link.config().simulated() && history != History.NEW) {
      // A reading would draw on the simulated sensors' noise, and a resumed run would differ.
      return true;
    }
    return onLane(
        link,
        () -> {
          boolean known = connect(link, history != History.NEW);
          if (known && (history == History.STOPPED || !link.up() || link.config().followed())) {
            return true;
          }
          if (link.config().address().startsWith("file:")) {
            // The folder is there, and the cycler may not have begun the cell's file yet.
            return known;
          }
          Reading reading;
          try {
            reading = link.ask(Bench.reader(link, cell.channel().channel()));
          } catch (InstrumentException e) {
            if (known && e.kind() != InstrumentException.Kind.REFUSED) {
              return true;
            }
            throw e;
          }
          boolean carries =
              Math.abs(reading.currentA()) > IDLE_C_RATE * plan.cellType().capacityAh();
          boolean busy =
              (known && history == History.MAYBE_ON)
                  ? last != null && !last.explains(reading)
                  : carries || reading.outputOn();
          if (busy && !StepFileCycler.onlyFollowed(link.config())) {
            throw new RunException(
                "channel "
                    + cell.channel().name()
                    + (carries
                        ? " already carries " + Words.quantity(reading.currentA(), "A")
                        : " is switched on, or in use")
                    + ". Stop whatever is running on it, or check the channel's number in the lab file. Nothing was switched.",
                false);
          }
          return known;
        });
  }

  /** Connects, and says whether it is an instrument that the campaign knows. */
  private boolean connect(Link link, boolean known) throws InstrumentException {
    String was = link.identityIn(saved);
    if (accept
        && link.replaced()
        && bench.leases().all().stream()
                .map(Lease::entry)
                .filter(entry -> entry.address().sameInstrument(link.config()))
                .map(OutputEntry::study)
                .distinct()
                .count()
            <= 1) {
      link.expect(null);
    }
    try {
      link.ensure(outbox);
    } catch (InstrumentException e) {
      if (!known) {
        throw e;
      } else if (link.identity() == null && was != null) {
        link.expect(was);
      }
      return true;
    }
    boolean another = was != null && !was.equals(link.identity());
    if (another && !accept) {
      throw new RunException(
          link.anotherInstrument(String.valueOf(was), String.valueOf(link.identity()))
              + " Nothing was switched.",
          true);
    } else if (another) {
      outbox.warn(link.config().name() + " is another instrument: it was '" + was + "'.");
    }
    return known && !another;
  }

  private boolean onLane(Link link, Link.Exchange<Boolean> look) {
    return bench
        .lane(link)
        .call(
            () -> {
              try {
                return look.run();
              } catch (InstrumentException e) {
                throw new RunException(
                    String.valueOf(e.getMessage()).replaceFirst("\\.?$", ".")
                        + " Nothing was switched.",
                    false);
              }
            });
  }
}
