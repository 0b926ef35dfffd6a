package org.cellrig.drivers.arbin;

import java.util.Locale;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.cycler.CcCv;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.link.Link;
import org.jspecify.annotations.Nullable;

/**
 * A channel that is driven through the schedule in docs/instruments/arbin.md, since CTI cannot set
 * a current. Every active step ends when the test time reaches a variable, which a living host
 * keeps moving on. That needs no knowledge of what a jump does to a step's own timer.
 */
final class GenericSchedule implements Channel {
  private static final int CURRENT_VARIABLE = 1;
  private static final int VOLTAGE_VARIABLE = 2;
  private static final int TIME_LIMIT_VARIABLE = 3;

  /** So near its bound, a step may be over before it is seen. */
  private static final double AT_BOUND_V = 0.005;

  private final ArbinChannel channel;
  private final Cti cti;
  private final Link link;
  private final Capabilities.Cycler ratings;
  private final String schedule;
  private final double timeLimitS;
  private @Nullable ChannelLimits limits;

  /** The set-point in force; null when there is none, or it is in doubt and must lapse. */
  private @Nullable CcCv output;

  private double deadlineS;
  private boolean offSinceArmed;
  private boolean proven;
  private long switchedNanos;

  GenericSchedule(
      ArbinChannel channel,
      Cti cti,
      Link link,
      InstrumentConfig config,
      Capabilities.Cycler ratings) {
    this.channel = channel;
    this.cti = cti;
    this.link = link;
    this.ratings = ratings;
    switchedNanos = cti.sentNanos();
    schedule = ArbinDriver.GENERIC_SCHEDULE.text(config);
    timeLimitS = ArbinDriver.STEP_TIME_LIMIT.number(config);
  }

  @Override
  public Reading read() throws InstrumentException {
    ChannelInfo now = channel.info();
    if (output != null && !output.rests() && now.outputOn()) {
      renewTimeLimit(now);
    }
    // This schedule never resets the counters, so they also span a restart of cellrig.
    return now.reading(now.chargedAh() - now.dischargedAh());
  }

  @Override
  public void arm(ChannelLimits newLimits) throws InstrumentException {
    arm(newLimits, 0);
  }

  @Override
  public void arm(ChannelLimits newLimits, double capacityAh) throws InstrumentException {
    limits = null;
    output = null;
    ChannelInfo now = ownInfo();
    if (now.fault() != null && !(offSinceArmed && isOurs(now))) {
      throw link.refused(channel + " has a fault: " + now.fault());
    }
    if (now.running()) {
      rest(now);
    } else {
      proven = false;
      channel.start(schedule, Cyclers.newTestName(channel.index()), capacityAh);
    }
    if (!proven) {
      proveTimeLimit(Step.CHARGE, newLimits.maxVoltageV());
      proveTimeLimit(Step.DISCHARGE, newLimits.minVoltageV());
      proven = true;
    }
    limits = newLimits;
    output = CcCv.REST;
    offSinceArmed = false;
  }

  @Override
  public void apply(Setpoint setpoint) throws InstrumentException {
    CcCv next = CcCv.of(setpoint, ratings, limits, link::refused);
    CcCv last = output;
    output = null;
    ChannelInfo now = ownInfo();
    if (next.rests()) {
      rest(now);
    } else if (!now.running()) {
      throw link.refused(channel + " was stopped by a limit or a person");
    } else if (last != null && continues(now, last, next)) {
      renewTimeLimit(now);
      if (next.voltageV() != last.voltageV()) {
        set(VOLTAGE_VARIABLE, next.voltageV());
      }
      if (next.currentA() != last.currentA()) {
        set(CURRENT_VARIABLE, next.currentA());
      }
      switchedNanos = cti.sentNanos();
    } else {
      rest(now);
      begin(next);
    }
    output = next;
  }

  @Override
  public double sinceSwitchS() {
    return cti.sinceS(switchedNanos);
  }

  @Override
  public void off() throws InstrumentException {
    limits = null;
    output = null;
    if (ownInfo().running()) {
      channel.stop();
      switchedNanos = channel.stoppedNanos();
    }
    offSinceArmed = true;
  }

  /** A wrong channel number in a lab file must not end somebody else's test. */
  private ChannelInfo ownInfo() throws InstrumentException {
    ChannelInfo now = channel.unlessBusy();
    if (now.running() && !isOurs(now)) {
      throw link.refused(
          "%s runs %s, not %s, so cellrig leaves it alone. Check the channel number, or stop it in MITS Pro"
              .formatted(channel, now.schedule(), schedule));
    }
    return now;
  }

  private boolean isOurs(ChannelInfo now) {
    return baseName(now.schedule()).equals(baseName(schedule));
  }

  /** Whether changing variables is enough. Moving a held voltage outwards would draw a surge. */
  private static boolean continues(ChannelInfo now, CcCv last, CcCv next) {
    Step step = Step.of(next);
    return !last.rests()
        && last.charges() == next.charges()
        && (step.isDriving(now) || (step.isHolding(now) && next.voltageV() == last.voltageV()));
  }

  private void begin(CcCv next) throws InstrumentException {
    ChannelInfo atRest = channel.info();
    if (next.headroomV(atRest.voltageV()) <= 0) {
      return;
    }
    Step step = Step.of(next);
    jump(step, next, atRest);
    link.await(
        () -> {
          ChannelInfo now = channel.info();
          return step.isDriving(now)
              || step.isHolding(now)
              || next.headroomV(now.voltageV()) < AT_BOUND_V;
        },
        mismatch("did not enter the step " + step.label));
  }

  /** Lets the time limit end a step of 0 A, before it is trusted with current. */
  private void proveTimeLimit(Step step, double boundV) throws InstrumentException {
    ChannelInfo atRest = channel.info();
    if (step == Step.CHARGE ? atRest.voltageV() >= boundV : atRest.voltageV() <= boundV) {
      throw link.refused(
          channel
              + " reads "
              + (float) atRest.voltageV()
              + " V, beyond the cell's limits. Is the cell missing or reversed?");
    }
    jump(step, new CcCv(0, boundV), atRest);
    link.await(
        () -> step.isDriving(channel.info()), mismatch("did not enter the step " + step.label));
    set(TIME_LIMIT_VARIABLE, 0);
    link.await(
        () -> Step.REST.isDriving(channel.info()),
        mismatch("has no working time limit in the step " + step.label));
  }

  private void jump(Step step, CcCv setpoint, ChannelInfo now) throws InstrumentException {
    set(CURRENT_VARIABLE, setpoint.currentA());
    set(VOLTAGE_VARIABLE, setpoint.voltageV());
    deadlineS = 0;
    renewTimeLimit(now);
    cti.jump(channel.index(), step.index);
    switchedNanos = cti.sentNanos();
  }

  private void rest(ChannelInfo now) throws InstrumentException {
    if (now.running() && !Step.REST.isDriving(now)) {
      cti.jump(channel.index(), Step.REST.index);
      switchedNanos = cti.sentNanos();
      link.await(
          () -> Step.REST.isDriving(channel.info()), mismatch("did not enter the step Rest"));
    }
  }

  private void renewTimeLimit(ChannelInfo now) throws InstrumentException {
    if (deadlineS - now.testTimeS() < 0.8 * timeLimitS) {
      // Upwards, since after a year of test time a 32-bit float has steps of two seconds.
      float renewedS = Math.nextUp((float) (now.testTimeS() + timeLimitS));
      set(TIME_LIMIT_VARIABLE, renewedS);
      deadlineS = renewedS;
    }
  }

  private void set(int variable, double value) throws InstrumentException {
    cti.setVariable(channel.index(), variable, (float) value);
  }

  private String mismatch(String what) {
    return channel
        + " "
        + what
        + ". Compare "
        + schedule
        + " with the generic schedule in the manual";
  }

  private static String baseName(String path) {
    return path.replaceAll(".*[\\\\/]|\\.[^.]*$", "").toLowerCase(Locale.ROOT);
  }

  /** The steps that the host jumps to. Each active one passes by itself to a hold at the bound. */
  private enum Step {
    REST(0, "Rest"),
    CHARGE(1, "Charge"),
    DISCHARGE(3, "Discharge");

    final int index;
    final String label;

    Step(int index, String label) {
      this.index = index;
      this.label = label;
    }

    static Step of(CcCv setpoint) {
      return setpoint.charges() ? CHARGE : DISCHARGE;
    }

    boolean isDriving(ChannelInfo now) {
      return now.label().equalsIgnoreCase(label);
    }

    boolean isHolding(ChannelInfo now) {
      return now.label().equalsIgnoreCase(label + "_Hold");
    }
  }
}
