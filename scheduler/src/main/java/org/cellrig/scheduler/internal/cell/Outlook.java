package org.cellrig.scheduler.internal.cell;

import org.cellrig.labconfig.Campaign;

/**
 * Projects a cell's next checkup and its end from its pace and its fade so far. A figure is NaN
 * until there is something to project from.
 *
 * @param stretchAh the throughput since its aging last began
 */
record Outlook(CellProgress.State state, Campaign plan, double stretchAh) {
  double nextCheckupS(double nowS) {
    if (state.phase != CellProgress.Phase.AGING) {
      return state.phase == CellProgress.Phase.FINISHED ? Double.NaN : 0;
    }
    return state.checkupAsked
        ? 0
        : Math.max(0, stretchS(nowS) - (state.stretchBegun ? nowS - state.phaseFromS : 0));
  }

  double timeLeftS(double nowS) {
    if (state.phase == CellProgress.Phase.FINISHED) {
      return 0;
    }
    Campaign.Ending end = plan.end();
    int intervals = state.checkups - 1;
    // Between two stretches of aging lie a checkup and the waits for the chamber.
    double pauseS = state.checkupS + state.leadInS;
    double roundS =
        intervals > 0
            ? (state.lastMeasuredS - state.firstMeasuredS) / intervals
            : stretchS(nowS) + pauseS;
    double rounds =
        end.checkups().isPresent() ? end.checkups().getAsInt() - state.checkups : Double.NaN;
    if (end.sohBelow().isPresent() && state.soh < 1) {
      double fading =
          Math.ceil(intervals * (state.soh - end.sohBelow().getAsDouble()) / (1 - state.soh));
      rounds = sooner(rounds, Math.max(fading, end.minCheckups() - state.checkups));
    }
    double endS = state.lastMeasuredS + rounds * roundS;
    if (end.cycles().isPresent()) {
      double agingS = (end.cycles().getAsInt() - state.cyclesAtCheckup) * state.cycleS;
      double stretchS =
          intervals > 0 ? state.cyclesAtCheckup * state.cycleS / intervals : stretchS(nowS);
      endS =
          sooner(endS, state.lastMeasuredS + agingS + Math.ceil(agingS / stretchS - 1e-9) * pauseS);
    }
    double lastCheckupS = Double.isNaN(state.checkupS) ? 0 : state.checkupS;
    return Math.max(
        0, sooner(endS, state.beganS + end.durationS().orElse(Double.NaN) + lastCheckupS) - nowS);
  }

  /** How long a stretch of aging takes. */
  private double stretchS(double nowS) {
    Campaign.Aging aging = plan.aging();
    if (aging == null) {
      return Double.NaN;
    }
    double byCyclesS =
        aging.everyCycles().isPresent()
            ? aging.everyCycles().getAsInt() * state.cycleS
            : Double.NaN;
    boolean paced = state.phase == CellProgress.Phase.AGING && state.cycles > state.cyclesAtCheckup;
    double byChargeS =
        paced
            ? (nowS - state.phaseFromS) * aging.everyAh().orElse(Double.NaN) / stretchAh
            : Double.NaN;
    return sooner(sooner(byCyclesS, byChargeS), aging.everyS().orElse(Double.NaN));
  }

  private static double sooner(double one, double other) {
    return Double.isNaN(one) || other < one ? other : one;
  }
}
