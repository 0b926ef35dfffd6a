package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.link.Link;
import org.jspecify.annotations.Nullable;

/** One channel: its readings, and starting and ending its test. */
final class MaccorChannel implements FollowedChannel {
  private final MacNet net;
  private final Link link;
  private final String name;
  private final IntSupplier index;
  private final double ratedA;
  private final TestClock clock = new TestClock();
  private final int temperatureInput;
  private final NetCharge charge = new NetCharge();
  private double counterAh;

  /** True at first, since the count of an earlier run of cellrig had another origin. */
  private boolean counterBroke = true;

  private boolean unitChecked;
  private long resetNanos;

  /** The index on the wire is known only once the tester has told its offset. */
  MaccorChannel(
      MacNet net, Link link, String name, IntSupplier index, int temperatureInput, double ratedA) {
    this.name = name;
    this.ratedA = ratedA;
    this.net = net;
    this.link = link;
    this.index = index;
    this.temperatureInput = temperatureInput;
  }

  @Override
  public Reading read() throws InstrumentException {
    double temperatureC = temperatureC();
    return status().reading(temperatureC, Double.NaN);
  }

  @Override
  public List<Row> poll(String bookmark) throws InstrumentException {
    ChannelStatus now = status();
    if (!now.active() || !isAfter(bookmark, now.testTimeS())) {
      return List.of();
    }
    double temperatureC = temperatureC();
    net.confirm();
    return Cyclers.polled(now.testTimeS(), now.step(), now.cycle(), counted(now, temperatureC));
  }

  /** A time far below the bookmark's is a new test's. One just below it is only less exact. */
  private static boolean isAfter(String bookmark, double testTimeS) {
    try {
      double behindS = Double.parseDouble(bookmark) - testTimeS;
      return !(behindS >= 0 && behindS <= 2 * TestClock.uncertaintyS(testTimeS));
    } catch (NumberFormatException none) {
      return true;
    }
  }

  @Override
  public void start(String schedule, String testName) throws InstrumentException {
    // What Maccor's help says to send for a procedure that has no C-rates.
    startProcedure(schedule, testName, 1, null);
  }

  @Override
  public void start(String schedule, String testName, double capacityAh, ChannelLimits limits)
      throws InstrumentException {
    startProcedure(schedule, testName, capacityAh, limits);
  }

  private void startProcedure(
      String schedule, String testName, double capacityAh, @Nullable ChannelLimits limits)
      throws InstrumentException {
    ChannelStatus now = status();
    if (now.completed()) {
      reset();
    } else if (!now.available()) {
      throw notFree(now);
    }
    if (limits != null) {
      setSafetyLimits(limits);
    }
    String what = "to start " + schedule + " on " + this;
    ObjectNode start = function(6, 11).put("TestName", unusedName(testName));
    start
        .put("ProcName", schedule.replaceFirst("\\.000$", ""))
        .put("Comment", "Started by cellrig");
    start.putRawValue("Crate", MacNet.decimal(capacityAh)).put("ChamberNum", 0);
    Optional<JsonNode> dryRun = net.callIfKnown(start);
    if (dryRun.isPresent()) {
      net.requireOk(dryRun.get(), what);
    }
    start = start.deepCopy().put("FNum", 2).put("Mass", 1).put("CANpos", -1);
    for (String key :
        List.of(
            "StartCycle",
            "TotCycles",
            "VGain",
            "AbsTRepAlign",
            "ParallelR",
            "VDivHiR",
            "VDivLoR")) {
      start.put(key, 0);
    }
    net.command(start.put("CANprof", "").put("RegimeName", ""), what);
    link.await(() -> status().running(), this + " did not start " + schedule);
  }

  /** The name becomes that of a file, in ASCII, and a tester takes none twice. */
  private String unusedName(String wanted) throws InstrumentException {
    String plain = wanted.replaceAll("[^\\w.-]", "_");
    plain = plain.substring(0, Math.min(plain.length(), 200));
    boolean free =
        net.callIfKnown(MacNet.function(1, 4).put("TestName", plain))
            .filter(result -> result.path("TestNameExists").asText().equalsIgnoreCase("FALSE"))
            .isPresent();
    return free ? plain : plain + Cyclers.newTestName(index()).replaceFirst(".*_", "_");
  }

  /** The name of the test that the channel runs or last ran; empty if the tester does not tell. */
  String testName() throws InstrumentException {
    return net.callIfKnown(function(4, 6))
        .map(result -> result.path("TestName").asText().strip())
        .orElse("");
  }

  InstrumentException notFree(ChannelStatus now) {
    return link.refused(
        "%s %s (state %s), so cellrig leaves it alone. Check the channel number, or reset it at the tester"
            .formatted(
                this,
                now.active()
                    ? "runs a procedure or another program's test"
                    : "is not free, and may be in somebody's test",
                now.state()));
  }

  /** Sets the channel's own limits, and reads them back. */
  void setSafetyLimits(ChannelLimits limits) throws InstrumentException {
    Map<String, Double> wanted = new LinkedHashMap<>();
    wanted.put("VSafeMax", limits.maxVoltageV());
    wanted.put("VSafeMin", limits.minVoltageV());
    wanted.put("ISafeChg", Math.min(limits.maxChargeA(), ratedA));
    wanted.put("ISafeDis", Math.min(limits.maxDischargeA(), ratedA));
    wanted.put("PBatSafeChg", limits.maxVoltageV() * limits.maxChargeA());
    wanted.put("PBatSafeDis", limits.maxVoltageV() * limits.maxDischargeA());
    ObjectNode request = function(6, 10);
    wanted.forEach((key, value) -> request.putRawValue(key, MacNet.decimal(value)));
    JsonNode inForce = net.call(request);
    net.confirm();
    for (Map.Entry<String, Double> limit : wanted.entrySet()) {
      double value = net.number(inForce, limit.getKey());
      // They come back as 32-bit floats.
      if (Math.abs(value - limit.getValue()) > 1e-5 * Math.abs(limit.getValue())) {
        throw link.refused(
            "%s keeps the safety limit %s at %s, not %s"
                .formatted(this, limit.getKey(), value, limit.getValue()));
      }
    }
  }

  /** Suspends the procedure, which a person can still resume at the tester. */
  @Override
  public void stop() throws InstrumentException {
    if (status().inUse()) {
      net.command(function(6, 3), "to suspend " + this);
      link.await(() -> !status().inUse(), this + " is still running. Stop it at the tester");
    }
  }

  /** Ends the test, and clears any fault. */
  void reset() throws InstrumentException {
    net.command(function(6, 5), "to reset " + this);
    resetNanos = net.sentNanos();
    link.await(() -> status().available(), this + " did not reset. Stop it at the tester");
  }

  /** When the last reset was sent. */
  long resetNanos() {
    return resetNanos;
  }

  ChannelStatus status() throws InstrumentException {
    ChannelStatus told = ChannelStatus.of(net.call(function(4, 7)), net);
    net.confirm();
    ChannelStatus now = told.at(clock.timeS(told.testTimeS(), net.sentNanos()));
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
    return MacNet.function(functionClass, number).put("Chan", index());
  }

  int index() {
    return index.getAsInt();
  }

  @Override
  public String toString() {
    return "channel " + name;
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
