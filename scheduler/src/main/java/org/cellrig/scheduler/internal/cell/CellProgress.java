package org.cellrig.scheduler.internal.cell;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Steering;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.journal.ChargeMeter;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** One cell's way through a campaign: checkup, aging, checkup, and so on to its end. */
public final class CellProgress {
  private static final int MOST_CYCLES_AHEAD = 10_000;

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
    List<TestId> testsDone = new ArrayList<>();
    @Nullable TestId testUnderWay;
    @Nullable ExtraTest extra;
    boolean inExtra;
    boolean owesBefore;
    boolean stretchBegun;
    boolean checkupAsked;
    double beganS;
    double throughputAtCheckupAh;

    /** How long the last stretch of aging waited for its chamber and its 'before'. */
    double leadInS;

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
  private final ChargeMeter meter;
  private Campaign campaign;
  private Campaign.Ending end;
  private List<TestId> ids;
  private Campaign.@Nullable Test extra;

  CellProgress(State state, Campaign campaign, ChargeMeter meter) {
    this.state = state;
    this.meter = meter;
    this.campaign = campaign;
    end = campaign.end();
    ids = TestId.of(campaign.checkup());
  }

  /** Follows this plan from now on. */
  void use(Campaign plan) {
    campaign = plan;
    end = plan.end();
    ids = TestId.of(plan.checkup());
  }

  /** The plan of the cell's group. */
  public Campaign plan() {
    return campaign;
  }

  /** Notes when a cell joins its campaign. Its duration counts from then. */
  public void join(double nowS) {
    state.beganS = nowS;
    state.phaseFromS = nowS;
  }

  /** A followed cell has no checkup of cellrig's making to begin with. */
  public void skipFirstCheckup() {
    state.phase = Phase.AGING;
    state.stretchBegun = true;
  }

  public double beganS() {
    return state.beganS;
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
    return state.phase == Phase.AGING && !stored() && !state.inExtra && !preparing()
        ? state.cycles + 1
        : state.cycles;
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
  public Campaign.@Nullable Test test() {
    Campaign.Aging aging = campaign.aging();
    if (state.inExtra) {
      return extra;
    } else if (state.phase == Phase.AGING) {
      return aging == null ? null : preparing() ? aging.before() : aging.test();
    }
    int index = state.phase == Phase.CHECKUP ? testIndex() : -1;
    return index < 0 ? null : campaign.checkup().get(index);
  }

  /** The checkup's test under way, or else the first that is not done; -1 if there is none. */
  private int testIndex() {
    int index = state.testUnderWay == null ? -1 : state.testUnderWay.indexIn(ids);
    if (index >= 0) {
      return index;
    }
    BitSet done = new BitSet();
    state.testsDone.stream()
        .mapToInt(id -> id.indexIn(ids))
        .filter(at -> at >= 0)
        .forEach(done::set);
    return done.nextClearBit(0) < ids.size() ? done.nextClearBit(0) : -1;
  }

  /** Whether the test to run is the aging's {@code before}. */
  public boolean preparing() {
    Campaign.Aging aging = campaign.aging();
    return state.phase == Phase.AGING
        && !state.inExtra
        && state.owesBefore
        && aging != null
        && aging.before() != null;
  }

  /** Whether the test to run is the aging itself, cycles or storage. */
  public boolean aging() {
    return state.phase == Phase.AGING && !state.inExtra && !preparing();
  }

  /** Whether the cell ages in storage. */
  public boolean stored() {
    Campaign.Aging aging = campaign.aging();
    return aging != null && aging.storeAtSoc().isPresent();
  }

  /** Notes that {@link #test} is being started. */
  public void testStarts() {
    if (state.phase == Phase.CHECKUP) {
      state.testUnderWay = ids.get(testIndex());
    }
  }

  /** Has the aging's {@code before} run again ahead of the next cycle. */
  public void prepareAgain() {
    state.owesBefore = true;
  }

  /** Notes one more aging cycle, and says whether the aging must now make way for another test. */
  public boolean cycleDone(double nowS) {
    state.cycles++;
    state.cycleS = nowS - state.cycleFromS;
    state.cycleFromS = nowS;
    return mustMakeWay(nowS);
  }

  /** Whether a checkup is due, or something else is to run first. */
  public boolean mustMakeWay(double nowS) {
    return checkupDue(nowS) || state.extra != null || preparing();
  }

  private boolean checkupDue(double nowS) {
    Campaign.Aging aging = campaign.aging();
    return aging == null
        || state.checkupAsked
        || cyclesSinceCheckup() >= aging.everyCycles().orElse(Integer.MAX_VALUE)
        || (state.stretchBegun
            && nowS - state.phaseFromS
                >= aging.everyS().orElse(Double.POSITIVE_INFINITY) - StepRun.INSTANT_S)
        || (state.stretchBegun && stretchAh() >= aging.everyAh().orElse(Double.POSITIVE_INFINITY))
        || outOfCyclesOrTime(nowS) != null;
  }

  /**
   * How many cycles, with the one under way, can be started without a checkup falling due first.
   */
  public long cyclesSureToRun(double nowS) {
    Campaign.Aging aging = campaign.aging();
    if (aging == null || mustMakeWay(nowS)) {
      return 1;
    }
    double leftS =
        Math.min(
            aging.everyS().orElse(Double.POSITIVE_INFINITY)
                - (state.stretchBegun ? nowS - state.phaseFromS : 0),
            end.durationS().orElse(Double.POSITIVE_INFINITY) - (nowS - state.beganS));
    double leftAh = aging.everyAh().orElse(Double.POSITIVE_INFINITY) - stretchAh();
    double cycleAh = cyclesSinceCheckup() == 0 ? Double.NaN : stretchAh() / cyclesSinceCheckup();
    long counted =
        Math.min(
            aging.everyCycles().orElse(Integer.MAX_VALUE) - cyclesSinceCheckup(),
            end.cycles().orElse(Integer.MAX_VALUE) - state.cycles);
    return Math.max(
        1,
        Math.min(
            Math.min(counted, MOST_CYCLES_AHEAD),
            Math.min(fitting(leftS, state.cycleS), fitting(leftAh, cycleAh))));
  }

  /** Cycles differ a little, so a tenth is kept in hand. None fits until one has been seen. */
  private static long fitting(double left, double perCycle) {
    return Double.isInfinite(left) ? Long.MAX_VALUE : (long) (0.9 * left / perCycle);
  }

  private double stretchAh() {
    return meter.throughputAh() - state.throughputAtCheckupAh;
  }

  /** Notes that the aging's first step begins, after any wait for the chamber. */
  public void agingBegins(double nowS) {
    state.cycleFromS = nowS;
    if (!state.stretchBegun) {
      state.stretchBegun = true;
      state.leadInS = nowS - state.phaseFromS;
      state.phaseFromS = nowS;
      state.throughputAtCheckupAh = meter.throughputAh();
    }
  }

  private void enterAging(double nowS) {
    state.phase = Phase.AGING;
    state.phaseFromS = nowS;
    state.cycleFromS = nowS;
    state.stretchBegun = false;
    state.ending = "";
    state.owesBefore = true;
    state.inExtra = state.extra != null;
  }

  /** Has a checkup follow the cycle under way. */
  void askForCheckup() {
    state.checkupAsked = true;
  }

  /** Takes a person's wish for an extra test or, with none, for a checkup; or says why not. */
  public Steering.Reply ask(CellTask.@Nullable Asked test) {
    boolean ages = state.phase == Phase.AGING;
    String when =
        !ages
            ? "after this checkup"
            : aging() && stored()
                ? "now"
                : aging() ? "after cycle " + cycle() : "after the test under way";
    if (state.phase == Phase.FINISHED) {
      return new Steering.Reply(false, "has finished. Move its end with 'cellrig apply' to go on");
    } else if (test == null) {
      state.checkupAsked |= ages;
      return new Steering.Reply(ages, ages ? "has a checkup " + when : "is in a checkup already");
    } else if (state.extra != null) {
      return new Steering.Reply(
          false, "has the extra test " + state.extra.protocol() + " to run first");
    }
    setExtra(test.stored(), test.test());
    return new Steering.Reply(
        true, "runs " + test.test().protocol().name() + " " + when + ", and then goes on");
  }

  /** The extra test that is waiting or under way. */
  public @Nullable ExtraTest extra() {
    return state.extra;
  }

  /** Has a test follow the cycle or the checkup under way; null drops it. */
  public void setExtra(@Nullable ExtraTest asked, Campaign.@Nullable Test test) {
    state.extra = asked;
    state.inExtra &= asked != null;
    extra = test;
  }

  /** Moves on from {@link #test}, which has ended or is no longer there. */
  public void testDone(double nowS, boolean wasBefore) {
    if (state.phase == Phase.CHECKUP) {
      int index = testIndex();
      if (index >= 0) {
        state.testsDone.add(ids.get(index));
      }
      state.testUnderWay = null;
      if (testIndex() < 0) {
        awaitMeasurement();
      }
      return;
    }
    if (state.inExtra) {
      setExtra(null, null);
      state.owesBefore = true;
      if (!state.ending.isEmpty()) {
        state.lastMeasuredS = nowS;
        state.phase = Phase.FINISHED;
        return;
      }
    } else if (wasBefore) {
      state.owesBefore = false;
    }
    if (state.extra != null) {
      state.inExtra = true;
    } else if (checkupDue(nowS)) {
      state.phase = Phase.CHECKUP;
      state.checkupAsked = false;
      state.phaseFromS = nowS;
    }
  }

  public void awaitMeasurement() {
    state.phase = Phase.MEASURING;
    state.testsDone.clear();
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
    enterAging(nowS);
    String ending = endMet(nowS);
    if (ending != null || !canAge) {
      state.ending = ending == null ? "its checkup is done" : ending;
      state.phase = state.inExtra ? state.phase : Phase.FINISHED;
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
    enterAging(nowS);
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
    return nowS - state.beganS >= end.durationS().orElse(Double.POSITIVE_INFINITY)
        ? "the campaign's time is up"
        : null;
  }

  /** What is left to do, projected from the pace and the fade so far. */
  Outlook outlook() {
    return new Outlook(state, campaign, stretchAh());
  }
}
