package org.cellrig.drivers.keithley;

import java.io.IOException;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.emulator.Emulatable;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.scpi.Scpi;
import org.cellrig.drivers.scpi.SourceMeterDriver;

/** The Keithley 2450 and 2460. They keep most settings once per source or measure function. */
public final class Keithley2450Driver extends SourceMeterDriver implements Emulatable {
  public Keithley2450Driver() {
    super("keithley-2450", "MODEL 24[56]\\d", 0.1);
  }

  @Override
  protected void verify(Scpi scpi) throws InstrumentException {
    scpi.expect("*LANG?", "SCPI", "Choose SCPI as its command set, with no cell connected");
  }

  @Override
  protected void makeOffStateOpen(Scpi scpi) throws InstrumentException {
    for (String offState : new String[] {":OUTP:VOLT:SMOD", ":OUTP:CURR:SMOD"}) {
      scpi.set(offState + " HIMP");
      scpi.expect(offState + "?", "HIMP", "Disconnect the cell: any other off state drains it");
    }
  }

  @Override
  protected void prepare(Scpi scpi, ChannelLimits limits, InstrumentConfig config)
      throws InstrumentException {
    for (String quantity : new String[] {"CURR", "VOLT"}) {
      scpi.set(":SENS:" + quantity + ":RSEN", FOUR_WIRE.flag(config) ? 1 : 0);
      scpi.set(":SENS:" + quantity + ":RANG:AUTO ON", ":SOUR:" + quantity + ":READ:BACK ON");
    }
    scpi.set(":SOUR:VOLT:RANG", limits.maxVoltageV());
  }

  @Override
  protected void sourceNoCurrent(Scpi scpi, double limitV) throws InstrumentException {
    scpi.set(":SOUR:CURR:LEV 0");
    scpi.set(":SOUR:CURR:VLIM", limitV);
    scpi.set(":SOUR:FUNC CURR", ":SENS:FUNC \"VOLT\"");
  }

  @Override
  protected void sourceVoltage(Scpi scpi) throws InstrumentException {
    scpi.set(":SOUR:FUNC VOLT", ":SENS:FUNC \"CURR\"");
  }

  @Override
  protected void limitCurrent(Scpi scpi, double limitA) throws InstrumentException {
    scpi.set(":SOUR:VOLT:ILIM", limitA);
  }

  @Override
  protected Measurement measure(Scpi scpi) throws InstrumentException {
    boolean sourcesVoltage = scpi.word(":SOUR:FUNC?").startsWith("VOLT");
    scpi.expect(
        ":SENS:FUNC?", sourcesVoltage ? "CURR" : "VOLT", "It must measure what it does not source");
    double[] values = scpi.pair(":READ? \"defbuffer1\",SOUR,READ");
    return sourcesVoltage
        ? new Measurement(values[0], values[1])
        : new Measurement(values[1], values[0]);
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    return KeithleyEmulator.serve(2450, capabilities(config), config, host);
  }
}
