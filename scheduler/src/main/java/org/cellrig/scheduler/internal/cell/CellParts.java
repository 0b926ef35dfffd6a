package org.cellrig.scheduler.internal.cell;

import java.util.function.LongSupplier;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.journal.ChargeMeter;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.Recorder;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.scheduler.internal.safety.LimitWatch;
import org.cellrig.store.Study;

/** What a driven and a followed cell have in common. */
public record CellParts(
    Interlocks interlocks,
    CellProgress progress,
    ChargeMeter meter,
    Recorder recorder,
    LimitWatch limits,
    Outbox outbox) {
  /** What is saved, to go on from after a restart. */
  public static final class State {
    public CellProgress.State itinerary = new CellProgress.State();
    ChargeMeter.State meter = new ChargeMeter.State();
    Recorder.State recorder = new Recorder.State();
    LimitWatch.State limits = new LimitWatch.State();
  }

  public static CellParts of(
      State state,
      Interlocks interlocks,
      String cell,
      Campaign campaign,
      LongSupplier recordingIds,
      Outbox outbox) {
    ChargeMeter meter = new ChargeMeter(state.meter, campaign.cellType().capacityAh(), outbox);
    return new CellParts(
        interlocks,
        new CellProgress(state.itinerary, campaign, meter),
        meter,
        new Recorder(state.recorder, cell, campaign.logging(), meter, recordingIds, outbox),
        new LimitWatch(state.limits, campaign.cellType()),
        outbox);
  }

  /** Follows this plan from now on. */
  void use(Campaign plan) {
    progress.use(plan);
    recorder.use(plan.logging());
    limits.use(plan.cellType());
  }

  /** Sends a finished cell back to aging if its end has been moved, and says whether it did. */
  public boolean reopen(double nowS) {
    boolean reopens =
        progress.reopen(nowS, interlocks.followed() || progress.plan().aging() != null);
    if (reopens) {
      interlocks.setFinished(false);
      outbox.info("The campaign's end has been moved, so the cell goes on.");
    }
    return reopens;
  }

  /** Takes a checkup's result, and logs it. */
  public void measured(Study.Measured measured, double nowS, boolean canAge) {
    String checkup = "Checkup " + progress.checkups();
    progress.measured(measured, nowS, canAge);
    if (measured.capacityAh().isPresent()) {
      outbox.info(
          checkup
              + " after "
              + progress.cyclesAtCheckup()
              + " cycles: "
              + Words.quantity(progress.capacityAh(), "Ah")
              + ", SOH "
              + Words.quantity(100 * progress.soh(), "%"));
    } else {
      outbox.warn(checkup + " gave no capacity: it holds no usable full charge or discharge.");
    }
    noteIfFinished();
  }

  public void noteIfFinished() {
    if (progress.phase() == CellProgress.Phase.FINISHED) {
      interlocks.setFinished(true);
      outbox.info("Finished: " + progress.ending() + ".");
    }
  }
}
