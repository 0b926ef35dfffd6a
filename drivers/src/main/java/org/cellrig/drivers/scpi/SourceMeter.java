package org.cellrig.drivers.scpi;

import java.util.List;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.cycler.CcCv;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Link;
import org.cellrig.drivers.scpi.SourceMeterDriver.Measurement;
import org.jspecify.annotations.Nullable;

/** A source meter and its one channel. */
final class SourceMeter implements Instrument, Channel {
  static final String CHANNEL = "1";

  /** At rest, a voltage limit that the cell reached would pull current from it. */
  private static final double REST_MARGIN_V = 0.5;

  /** A reverse current above this share of the set-point is no longer noise. */
  private static final double REVERSAL = 0.01;

  private final SourceMeterDriver model;
  private final InstrumentConfig config;
  private final Link link;
  private final Scpi scpi;
  private final Medium medium;
  private @Nullable ChannelLimits limits;

  /** What the output is known to be doing; null while it is off or in doubt. */
  private @Nullable CcCv output;

  private boolean mayReverse;
  private boolean safeToRead;
  private long switchedNanos;

  SourceMeter(SourceMeterDriver model, InstrumentConfig config, Link link) {
    this.model = model;
    this.config = config;
    this.link = link;
    medium = Medium.of(config);
    scpi = new Scpi(link, medium);
    switchedNanos = medium.nanoTime();
  }

  @Override
  public String connect() throws InstrumentException {
    // It may have been through a power cycle, which forgets every setting.
    limits = null;
    output = null;
    safeToRead = false;
    link.open();
    String identity = scpi.identify();

    if (!model.isModel(identity)) {
      throw link.refused(
          "this is '"
              + identity
              + "', which "
              + model.name()
              + " does not drive. Check the address and the driver");
    }
    model.verify(scpi);
    return identity;
  }

  @Override
  public List<String> channelNames() {
    return List.of(CHANNEL);
  }

  @Override
  public Channel channel(String name) {
    return this;
  }

  @Override
  public Reading read() throws InstrumentException {
    if (!scpi.isOn(":OUTP?")) {
      scpi.confirm();
      safeToRead = false;
      output = null;
      limits = null;
      return new Reading(Double.NaN, 0, Double.NaN, Double.NaN, false, null);
    }
    if (!safeToRead) {
      scpi.set("*CLS");
      model.prepareToRead(scpi);
      safeToRead = true;
    }
    Measurement now = model.measure(scpi);
    if (output != null
        && !output.rests()
        && !mayReverse
        && now.currentA() / output.currentA() < -REVERSAL) {
      rest();
      now = model.measure(scpi);
    }
    boolean resting = output != null && output.rests();
    return new Reading(now.voltageV(), now.currentA(), Double.NaN, Double.NaN, !resting, null);
  }

  @Override
  public void arm(ChannelLimits newLimits) throws InstrumentException {
    limits = null;
    output = null;
    scpi.set("*CLS");
    model.makeOffStateOpen(scpi);
    model.prepareToRead(scpi);
    safeToRead = true;
    model.prepare(scpi, newLimits, config);
    limits = newLimits;
    rest();
  }

  @Override
  public void apply(Setpoint setpoint) throws InstrumentException {
    CcCv next = CcCv.of(setpoint, model.capabilities(config), limits, link::refused);
    mayReverse = setpoint instanceof Setpoint.Voltage;
    if (next.rests()) {
      rest();
    } else if (mayReverse || !wouldReverse(next)) {
      source(next);
    }
  }

  @Override
  public double sinceSwitchS() {
    return (medium.nanoTime() - switchedNanos) * 1e-9;
  }

  @Override
  public void off() throws InstrumentException {
    limits = null;
    output = null;
    try {
      scpi.set("*CLS");
      model.makeOffStateOpen(scpi);
    } catch (InstrumentException e) {
      // The other off states are a 0 V source, which drains the cell; a bounded output does not.
      throw new InstrumentException(
          e.kind(), e.getMessage() + "; the output was left as it was", e);
    }
    scpi.set(":OUTP OFF");
    switchedNanos = scpi.sentNanos();
    safeToRead = false;
    link.await(() -> !scpi.isOn(":OUTP?"), "the output is still on. Press OUTPUT on the panel");
    scpi.confirm();
  }

  @Override
  public void close() {
    link.close();
  }

  /** A voltage source pulls a cell that is beyond its level back to it. This leaves one at rest. */
  private boolean wouldReverse(CcCv next) throws InstrumentException {
    if (output != null
        && output.voltageV() == next.voltageV()
        && output.charges() == next.charges()) {
      return false;
    }
    if (next.headroomV(model.measure(scpi).voltageV()) > 0) {
      return false;
    }
    rest();
    return next.headroomV(model.measure(scpi).voltageV()) <= 0;
  }

  private void rest() throws InstrumentException {
    if (limits == null) {
      off();
    } else if (output == null || !output.rests()) {
      output = null;
      model.sourceNoCurrent(scpi, limits.maxVoltageV() + REST_MARGIN_V);
      switchedNanos = scpi.functionSetNanos();
      scpi.set(":OUTP ON");
      scpi.confirm();
      output = CcCv.REST;
    }
  }

  private void source(CcCv next) throws InstrumentException {
    if (output == null) {
      rest();
    }
    CcCv last = output == null ? CcCv.REST : output;
    output = null;
    // Between the two commands, the smaller of the two current limits is in force.
    double limitA = Math.abs(next.currentA());
    double lastLimitA = last.rests() ? Double.POSITIVE_INFINITY : Math.abs(last.currentA());
    if (limitA < lastLimitA) {
      model.limitCurrent(scpi, limitA);
    }
    if (last.rests() || next.voltageV() != last.voltageV()) {
      scpi.set(":SOUR:VOLT:LEV", next.voltageV());
    }
    if (limitA > lastLimitA) {
      model.limitCurrent(scpi, limitA);
    }
    switchedNanos = scpi.sentNanos();
    if (last.rests()) {
      model.sourceVoltage(scpi);
      // A 2400 switches off when the source function changes, and other models may.
      boolean stayedOn = scpi.isOn(":OUTP?");
      scpi.set(":OUTP ON");
      switchedNanos = stayedOn ? scpi.functionSetNanos() : scpi.sentNanos();
    }
    scpi.confirm();

    output = next;
  }
}
