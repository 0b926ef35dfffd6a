package org.cellrig.scheduler.internal.cell;

import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** One cell's way through a campaign: checkup, aging, checkup, and so on to its end. */
public final class CellProgress {
  /** Where in its plan the cell is. */
  public enum Phase {
    CHECKUP,
    MEASURING,
    AGING,
    FINISHED
  }

  /** What is saved, to go on from after a restart. */
  public static final class State {
    public Phase phase = Phase.CHECKUP;
    int test;
    int checkups;
    int cycles;
    int cyclesAtCheckup;
    double phaseFromS;
    double cycleFromS;
    double cycleS = Double.NaN;
    double checkupS = Double.NaN;
    double firstMeasuredS = Double.NaN;
    double lastMeasuredS = Double.NaN;
    double capacityAh = Double.NaN;
    double soh = Double.NaN;
    String ending = "";
  }

  private final State state;
  private final Campaign campaign;
  private final Campaign.Ending end;

  CellProgress(State state, Campaign campaign) {
    this.state = state;
    this.campaign = campaign;
    this.end = campaign.end();
  }

  public Phase phase() {
    return state.phase;
  }

  /** How many checkups are complete, which is also the number of the one under way. */
  public int checkups() {
    return state.checkups;
  }

  /** The aging cycle under way, or during a checkup the last one done. */
  public int cycle() {
    return state.phase == Phase.AGING ? state.cycles + 1 : state.cycles;
  }

  public int cyclesAtCheckup() {
    return state.cyclesAtCheckup;
  }

  public double lastMeasuredS() {
    return state.lastMeasuredS;
  }

  public int cyclesSinceCheckup() {
    return state.cycles - state.cyclesAtCheckup;
  }

  /** The capacity last measured, or the nominal one before that. */
  public double capacityAh() {
    return Double.isNaN(state.capacityAh) ? campaign.cellType().capacityAh() : state.capacityAh;
  }

  double soh() {
    return state.soh;
  }

  /** Which end condition was met. */
  public String ending() {
    return state.ending;
  }

  /** The test to run now; null when there is none, or an edit of the campaign has removed it. */
  Campaign.@Nullable Test test() {
    Campaign.Aging aging = campaign.aging();
    if (state.phase == Phase.AGING) {
      return aging == null ? null : aging.test();
    }
    boolean testing = state.phase == Phase.CHECKUP && state.test < campaign.checkup().size();
    return testing ? campaign.checkup().get(state.test) : null;
  }

  /** Notes one more aging cycle, and says whether a checkup is due. */
  public boolean cycleDone(double nowS) {
    state.cycles++;
    state.cycleS = nowS - state.cycleFromS;
    state.cycleFromS = nowS;
    Campaign.Aging aging = campaign.aging();
    return aging == null
        || cyclesSinceCheckup() >= aging.everyCycles().orElse(Integer.MAX_VALUE)
        || nowS - state.phaseFromS
            >= aging.everyS().orElse(Double.POSITIVE_INFINITY) - StepRun.INSTANT_S
        || outOfCyclesOrTime(nowS) != null;
  }

  /** Notes that the first step of a stretch of aging begins, after any wait for the chamber. */
  void agingBegins(double nowS) {
    state.phaseFromS = nowS;
    state.cycleFromS = nowS;
  }

  /** Moves on from a stretch of aging or from one test of a checkup. */
  void testDone(double nowS) {
    if (state.phase == Phase.AGING) {
      state.phase = Phase.CHECKUP;
      state.test = 0;
      state.phaseFromS = nowS;
    } else if (++state.test >= campaign.checkup().size()) {
      awaitMeasurement();
    }
  }

  public void awaitMeasurement() {
    state.phase = Phase.MEASURING;
  }

  /** Takes a checkup's result, and ends the cell or sends it back to aging. */
  void measured(Study.Measured measured, double nowS, boolean canAge) {
    state.checkups++;
    state.cyclesAtCheckup = state.cycles;
    state.checkupS = nowS - state.phaseFromS;
    state.capacityAh = measured.capacityAh().orElse(state.capacityAh);
    state.soh = measured.soh().orElse(state.soh);
    state.firstMeasuredS = state.checkups == 1 ? nowS : state.firstMeasuredS;
    state.lastMeasuredS = nowS;
    state.phase = Phase.AGING;
    agingBegins(nowS);
    String ending = endMet(nowS);
    if (ending != null || !canAge) {
      finish(ending == null ? "its checkup is done" : ending);
    }
  }

  public void finish(String ending) {
    state.phase = Phase.FINISHED;
    state.ending = ending;
  }

  /** Sends a finished cell back to aging if an edit of the campaign has moved its end. */
  public boolean reopen(double nowS, boolean canAge) {
    if (state.phase != Phase.FINISHED || !canAge || endMet(state.lastMeasuredS) != null) {
      return false;
    }
    state.phase = Phase.AGING;
    agingBegins(nowS);
    return true;
  }

  /** Whether nothing but a measured SOH can end the cell. */
  public boolean endsOnSohAlone() {
    return end.cycles().isEmpty() && end.checkups().isEmpty() && end.durationS().isEmpty();
  }

  private @Nullable String endMet(double nowS) {
    if (state.soh < end.sohBelow().orElse(0) && state.checkups >= end.minCheckups()) {
      return "SOH is below " + Words.quantity(100 * end.sohBelow().orElse(0), "%");
    }
    if (state.checkups >= end.checkups().orElse(Integer.MAX_VALUE)) {
      return "it has had " + state.checkups + (state.checkups == 1 ? " checkup" : " checkups");
    }
    return outOfCyclesOrTime(nowS);
  }

  public @Nullable String outOfCyclesOrTime(double nowS) {
    if (state.cycles >= end.cycles().orElse(Integer.MAX_VALUE)) {
      return "it has done " + state.cycles + (state.cycles == 1 ? " cycle" : " cycles");
    }
    return nowS >= end.durationS().orElse(Double.POSITIVE_INFINITY)
        ? "the campaign's time is up"
        : null;
  }

  double nextCheckupS(double nowS) {
    if (state.phase != Phase.AGING) {
      return state.phase == Phase.FINISHED ? Double.NaN : 0;
    }
    return Math.max(0, state.phaseFromS + agingS() - nowS);
  }

  /** How long a stretch of aging takes. */
  private double agingS() {
    Campaign.Aging aging = campaign.aging();
    if (aging == null) {
      return Double.NaN;
    }
    double byCyclesS =
        aging.everyCycles().isPresent()
            ? aging.everyCycles().getAsInt() * state.cycleS
            : Double.NaN;
    return sooner(byCyclesS, aging.everyS().orElse(Double.NaN));
  }

  /** A projection from the pace and the fade so far; NaN until there is one. */
  double timeLeftS(double nowS) {
    if (state.phase == Phase.FINISHED) {
      return 0;
    }
    int intervals = state.checkups - 1;
    double roundS =
        intervals > 0
            ? (state.lastMeasuredS - state.firstMeasuredS) / intervals
            : agingS() + state.checkupS;
    double rounds =
        end.checkups().isPresent() ? end.checkups().getAsInt() - state.checkups : Double.NaN;
    if (end.sohBelow().isPresent() && state.soh < 1) {
      double fading =
          Math.ceil(intervals * (state.soh - end.sohBelow().getAsDouble()) / (1 - state.soh));
      rounds = sooner(rounds, Math.max(fading, end.minCheckups() - state.checkups));
    }
    double leftS = state.lastMeasuredS + rounds * roundS - nowS;
    if (end.cycles().isPresent()) {
      double perCycleS = intervals > 0 ? intervals * roundS / state.cyclesAtCheckup : state.cycleS;
      leftS = sooner(leftS, (end.cycles().getAsInt() - state.cycles) * perCycleS);
    }
    return Math.max(0, sooner(leftS, end.durationS().orElse(Double.NaN) - nowS));
  }

  private static double sooner(double one, double other) {
    return Double.isNaN(one) || other < one ? other : one;
  }
}
