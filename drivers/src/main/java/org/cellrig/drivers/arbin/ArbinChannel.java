package org.cellrig.drivers.arbin;

import java.util.List;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.link.Link;
import org.jspecify.annotations.Nullable;

/** One channel: its readings, and starting and stopping its schedule. */
final class ArbinChannel implements FollowedChannel {
  /** When the counters were reset after a longer silence than this, charge may have gone unseen. */
  private static final double LONGEST_UNSEEN_S = 15;

  private static final int READS_WHILE_CHANGING = 3;

  private final Cti cti;
  private final Link link;
  private final int index;
  private final int temperatureInput;
  private final boolean cycleInBrackets;
  private @Nullable ChannelInfo last;
  private double netAh;
  private long stoppedNanos;

  /** True at first, since the count of an earlier run of cellrig had another origin. */
  private boolean counterBroke = true;

  ArbinChannel(Cti cti, Link link, InstrumentConfig config, int index) {
    this.cti = cti;
    this.link = link;
    this.index = index;
    temperatureInput = (int) Cyclers.TEMPERATURE_INPUT.number(config);
    cycleInBrackets = ArbinDriver.IN_BRACKETS.text(config).equals("cycle");
  }

  @Override
  public Reading read() throws InstrumentException {
    return info().reading(Double.NaN);
  }

  @Override
  public List<Row> poll(String bookmark) throws InstrumentException {
    ChannelInfo now = info();
    if (!now.running() || now.busy() || Cyclers.bookmark(now.testTimeS()).equals(bookmark)) {
      return List.of();
    }
    Reading reading = now.reading(counterBroke ? Double.NaN : netAh);
    counterBroke = false;
    return Cyclers.polled(
        now.testTimeS(), now.number(!cycleInBrackets), now.number(cycleInBrackets), reading);
  }

  @Override
  public void start(String schedule, String testName) throws InstrumentException {
    start(schedule, testName, 0);
  }

  /** CTI cannot set limits, so the schedule must hold them. */
  @Override
  public void start(String schedule, String testName, double capacityAh, ChannelLimits limits)
      throws InstrumentException {
    start(schedule, testName, capacityAh);
  }

  void start(String schedule, String testName, double capacityAh) throws InstrumentException {
    ChannelInfo now = unlessBusy();
    if (now.running()) {
      throw link.refused(this + " is running " + now.schedule() + " already");
    }
    cti.assign(index, schedule, capacityAh);
    cti.start(index, testName);
    link.await(() -> info().running(), this + " did not start " + schedule);
  }

  @Override
  public void stop() throws InstrumentException {
    if (unlessBusy().running()) {
      cti.stop(index);
      stoppedNanos = cti.sentNanos();
      link.await(() -> !info().running(), this + " is still running. Stop it in MITS Pro");
    }
  }

  /** When the last stop was sent. */
  long stoppedNanos() {
    return stoppedNanos;
  }

  ChannelInfo unlessBusy() throws InstrumentException {
    ChannelInfo now = info();
    if (now.busy()) {
      throw link.refused(
          "%s is busy (status 0x%s), so cellrig leaves it alone. Look at it in MITS Pro"
              .formatted(this, Integer.toHexString(now.status())));
    }
    return now;
  }

  ChannelInfo info() throws InstrumentException {
    ChannelInfo now = cti.channelInfo(index, temperatureInput);
    // Between two steps the status gives the current no sign.
    for (int reads = 1; now.changing() && reads < READS_WHILE_CHANGING; reads++) {
      link.pause(50);
      now = cti.channelInfo(index, temperatureInput);
    }
    if (last != null) {
      count(last, now);
    }
    last = now;
    return now;
  }

  int index() {
    return index;
  }

  @Override
  public String toString() {
    return "channel " + (index + 1);
  }

  /** A counter that has fallen was reset, by the schedule or by a new test. */
  private void count(ChannelInfo before, ChannelInfo now) {
    double elapsedS = now.testTimeS() - before.testTimeS();
    boolean chargeReset = elapsedS < 0 || now.chargedAh() < before.chargedAh();
    boolean dischargeReset = elapsedS < 0 || now.dischargedAh() < before.dischargedAh();
    boolean newCycle = now.number(cycleInBrackets) != before.number(cycleInBrackets);
    counterBroke |= elapsedS > LONGEST_UNSEEN_S && (chargeReset || dischargeReset || newCycle);
    counterBroke |= elapsedS < 0 && before.passesCurrent();
    netAh += now.chargedAh() - (chargeReset ? 0 : before.chargedAh());
    netAh -= now.dischargedAh() - (dischargeReset ? 0 : before.dischargedAh());
  }
}
