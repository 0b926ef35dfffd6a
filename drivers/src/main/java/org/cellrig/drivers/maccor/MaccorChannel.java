package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.link.Link;

/** One channel: its readings, and starting and ending its test. */
final class MaccorChannel implements FollowedChannel {
  private final MacNet net;
  private final Link link;
  private final int index;
  private final int temperatureInput;
  private final NetCharge charge = new NetCharge();
  private double counterAh;

  /** True at first, since the count of an earlier run of cellrig had another origin. */
  private boolean counterBroke = true;

  private boolean unitChecked;

  MaccorChannel(MacNet net, Link link, int index, int temperatureInput) {
    this.net = net;
    this.link = link;
    this.index = index;
    this.temperatureInput = temperatureInput;
  }

  @Override
  public Reading read() throws InstrumentException {
    return status().reading(temperatureC(), Double.NaN);
  }

  @Override
  public List<Row> poll(String bookmark) throws InstrumentException {
    ChannelStatus now = status();
    return now.active() && !Cyclers.bookmark(now.testTimeS()).equals(bookmark)
        ? Cyclers.polled(now.testTimeS(), now.step(), now.cycle(), counted(now, temperatureC()))
        : List.of();
  }

  @Override
  public void start(String schedule, String testName) throws InstrumentException {
    if (status().completed()) {
      reset();
    }
    ObjectNode start = function(6, 2).put("TestName", testName);
    start
        .put("ProcName", schedule.replaceFirst("\\.000$", ""))
        .put("Comment", "Started by cellrig");
    start.put("Crate", 1).put("ChamberNum", 0).put("Mass", 1).put("CANpos", -1);
    List.of("StartCycle", "TotCycles", "VGain", "AbsTRepAlign", "ParallelR", "VDivHiR", "VDivLoR")
        .forEach(key -> start.put(key, 0));
    net.command(start.put("CANprof", "").put("RegimeName", ""), "to start " + schedule);
    link.await(() -> status().running(), this + " did not start " + schedule);
  }

  /** Suspends the procedure, which a person can still resume at the tester. */
  @Override
  public void stop() throws InstrumentException {
    if (status().running()) {
      net.command(function(6, 3), "to suspend");
      link.await(() -> !status().running(), this + " is still running. Stop it at the tester");
    }
  }

  /** Ends the test, and clears any fault. */
  void reset() throws InstrumentException {
    net.command(function(6, 5), "to reset");
    link.await(() -> status().available(), this + " did not reset. Stop it at the tester");
  }

  ChannelStatus status() throws InstrumentException {
    ChannelStatus now = ChannelStatus.of(net.call(function(4, 7)), net);
    counterAh = charge.update(now);
    counterBroke |= Double.isNaN(counterAh);
    return now;
  }

  /** A reading for the log. Its counter is NaN once after a stretch that was not counted. */
  Reading counted(ChannelStatus now, double temperatureC) {
    Reading reading = now.reading(temperatureC, counterBroke ? Double.NaN : counterAh);
    counterBroke = false;
    return reading;
  }

  ObjectNode function(int functionClass, int number) {
    return MacNet.function(functionClass, number).put("Chan", index);
  }

  int index() {
    return index;
  }

  @Override
  public String toString() {
    return "channel " + (index + 1);
  }

  double temperatureC() throws InstrumentException {
    if (temperatureInput < 1) {
      return Double.NaN;
    }
    if (!unitChecked) {
      JsonNode units = net.call(function(4, 5)).path("AuxUnit");
      if (!units.path(temperatureInput - 1).asText().strip().equals("C")) {
        throw link.refused(
            "auxiliary input %s of %s is not in C; the units are %s. Check temperature_input"
                .formatted(temperatureInput, this, units));
      }
      unitChecked = true;
    }
    double valueC =
        net.call(function(4, 4)).path("AuxValues").path(temperatureInput - 1).asDouble(Double.NaN);
    return Link.isMeasurement(valueC) ? valueC : Double.NaN;
  }
}
