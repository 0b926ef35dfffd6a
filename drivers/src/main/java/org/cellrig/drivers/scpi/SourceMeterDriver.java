package org.cellrig.drivers.scpi;

import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Link;

/**
 * The base of a driver for a one-channel SCPI source meter. It charges and discharges as a voltage
 * source with a current limit, so a cell is held at its bound if the host dies, and rests as a
 * source of 0 A. A model supplies the commands that are its own.
 */
public abstract class SourceMeterDriver implements Driver {
  /** Whether the sense leads are connected. */
  protected static final Setting FOUR_WIRE =
      Setting.of(
          "four_wire", Setting.Kind.BOOLEAN, "true", "false if no sense leads are connected");

  private static final Setting TIMEOUT = Link.timeoutSetting(3);
  private static final Setting MAX_CURRENT =
      Setting.of(
          "max_current",
          Setting.Kind.AMPERES,
          "1.05",
          "the model's rating, such as 7 A for a 2460");
  private static final Setting MAX_VOLTAGE =
      Setting.of(
          "max_voltage",
          Setting.Kind.VOLTS,
          "21",
          "the model's rating at that current, such as 7 V");

  private final String name;
  private final String models;
  private final double shortestPeriodS;

  /** Names the driver, and gives the pattern that the answer to {@code *IDN?} must hold. */
  protected SourceMeterDriver(String name, String models, double shortestPeriodS) {
    this.name = name;
    this.models = models;
    this.shortestPeriodS = shortestPeriodS;
  }

  /** Checks anything else that must hold on connecting. Changes nothing. */
  protected void verify(Scpi scpi) throws InstrumentException {}

  /** Makes "output off" an open circuit, and reads that back. */
  protected abstract void makeOffStateOpen(Scpi scpi) throws InstrumentException;

  /** Undoes what another program may have left that would make a reading act on the cell. */
  protected void prepareToRead(Scpi scpi) throws InstrumentException {}

  /** Sets up sensing and ranges. */
  protected abstract void prepare(Scpi scpi, ChannelLimits limits, InstrumentConfig config)
      throws InstrumentException;

  /** Becomes a source of 0 A, with a voltage limit that the cell never reaches. */
  protected abstract void sourceNoCurrent(Scpi scpi, double limitV) throws InstrumentException;

  /** Becomes a voltage source, whose level and current limit are set already. */
  protected abstract void sourceVoltage(Scpi scpi) throws InstrumentException;

  protected abstract void limitCurrent(Scpi scpi, double limitA) throws InstrumentException;

  /** Measures with the output on. */
  protected abstract Measurement measure(Scpi scpi) throws InstrumentException;

  @Override
  public final String name() {
    return name;
  }

  @Override
  public List<Setting> settings() {
    return List.of(MAX_CURRENT, MAX_VOLTAGE, FOUR_WIRE, TIMEOUT);
  }

  @Override
  public final void check(InstrumentConfig config) {
    Address.parse(config.address());
    if (!List.of(SourceMeter.CHANNEL).containsAll(config.channels())
        || config.channels().size() > 1) {
      throw new IllegalArgumentException("a source meter has one channel, which is named 1");
    }
  }

  @Override
  public final Capabilities.Cycler capabilities(InstrumentConfig config) {
    return new Capabilities.Cycler(
        true,
        false,
        0,
        MAX_VOLTAGE.number(config),
        MAX_CURRENT.number(config),
        shortestPeriodS,
        5 * shortestPeriodS,
        false,
        Capabilities.IfHostDies.VOLTAGE_IS_BOUNDED);
  }

  @Override
  public final Instrument create(InstrumentConfig config, DriverContext context) {
    return new SourceMeter(this, config, new Link(config, context, TIMEOUT, 4096));
  }

  final boolean isModel(String identity) {
    return identity.matches("(?i).*(" + models + ").*");
  }

  /** What the terminals read. Positive current charges. */
  public record Measurement(double voltageV, double currentA) {}
}
