package org.cellrig.scheduler;

import java.util.function.LongSupplier;
import org.cellrig.labconfig.Campaign;
import org.cellrig.store.Study;

/** What a driven and a followed cell have in common. */
record CellParts(
    Standing standing,
    Itinerary itinerary,
    ChargeMeter meter,
    Recorder recorder,
    LimitWatch limits,
    Outbox outbox) {
  static final class State {
    Itinerary.State itinerary = new Itinerary.State();
    ChargeMeter.State meter = new ChargeMeter.State();
    Recorder.State recorder = new Recorder.State();
    LimitWatch.State limits = new LimitWatch.State();
  }

  static CellParts of(
      State state,
      Standing standing,
      String cell,
      Campaign campaign,
      LongSupplier recordingIds,
      Outbox outbox) {
    ChargeMeter meter = new ChargeMeter(state.meter, campaign.cellType().capacityAh(), outbox);
    return new CellParts(
        standing,
        new Itinerary(state.itinerary, campaign),
        meter,
        new Recorder(state.recorder, cell, campaign.logging(), meter, recordingIds, outbox),
        new LimitWatch(state.limits, campaign.cellType()),
        outbox);
  }

  /** Takes a checkup's result, and logs it. */
  void measured(Study.Measured measured, double nowS, boolean canAge) {
    String checkup = "Checkup " + itinerary.checkups();
    itinerary.measured(measured, nowS, canAge);
    if (measured.capacityAh().isPresent()) {
      outbox.info(
          checkup
              + " after "
              + itinerary.cyclesAtCheckup()
              + " cycles: "
              + Words.quantity(itinerary.capacityAh(), "Ah")
              + ", SOH "
              + Words.quantity(100 * itinerary.soh(), "%"));
    } else {
      outbox.warn(checkup + " gave no capacity: it holds no usable full charge or discharge.");
    }
    noteIfFinished();
  }

  void noteIfFinished() {
    if (itinerary.phase() == Itinerary.Phase.FINISHED) {
      standing.setFinished(true);
      outbox.info("Finished: " + itinerary.ending() + ".");
    }
  }
}
