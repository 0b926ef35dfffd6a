package org.cellrig.drivers.keithley;

import java.io.IOException;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.emulator.Emulatable;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.scpi.Scpi;
import org.cellrig.drivers.scpi.SourceMeterDriver;

/** The Keithley 2400 and its relatives up to the 2440. */
public final class Keithley2400Driver extends SourceMeterDriver implements Emulatable {
  public Keithley2400Driver() {
    super("keithley-2400", "MODEL 24[0-4]\\d", 0.2);
  }

  @Override
  protected void makeOffStateOpen(Scpi scpi) throws InstrumentException {
    scpi.set(":OUTP:SMOD HIMP");
    scpi.expect(":OUTP:SMOD?", "HIMP", "Disconnect the cell: any other off state drains it");
  }

  /** A sweep or a list that was left would run on the cell at the next reading (manual, 10-21). */
  @Override
  protected void prepareToRead(Scpi scpi) throws InstrumentException {
    scpi.set(
        ":SOUR:VOLT:MODE FIX",
        ":SOUR:CURR:MODE FIX",
        ":TRIG:COUN 1",
        ":ARM:COUN 1",
        ":SOUR:CLE:AUTO OFF",
        ":FORM:ELEM VOLT,CURR");
  }

  @Override
  protected void prepare(Scpi scpi, ChannelLimits limits, InstrumentConfig config)
      throws InstrumentException {
    // Manual resistance mode first, so that measuring everything does not take over the source.
    scpi.set(":SYST:RSEN " + (FOUR_WIRE.flag(config) ? 1 : 0) + ";:SENS:RES:MODE MAN");
    scpi.set(":SENS:FUNC:CONC ON", ":SENS:FUNC:ALL");

    scpi.expect(":SENS:RES:MODE?", "MAN", "Set the ohms source to manual on the panel");
    scpi.set(":SOUR:VOLT:RANG", limits.maxVoltageV());
  }

  @Override
  protected void sourceNoCurrent(Scpi scpi, double limitV) throws InstrumentException {
    scpi.set(":SOUR:CURR:LEV 0");
    scpi.set(":SENS:VOLT:PROT", limitV);
    // Autorange can be set only for what is not sourced (manual, 18-62).
    scpi.set(":SOUR:FUNC CURR", ":SENS:VOLT:RANG:AUTO 1");
  }

  @Override
  protected void sourceVoltage(Scpi scpi) throws InstrumentException {
    scpi.set(":SOUR:FUNC VOLT", ":SENS:CURR:RANG:AUTO 1");
  }

  @Override
  protected void limitCurrent(Scpi scpi, double limitA) throws InstrumentException {
    scpi.set(":SENS:CURR:PROT", limitA);
  }

  @Override
  protected Measurement measure(Scpi scpi) throws InstrumentException {
    double[] values = scpi.pair(":READ?");
    return new Measurement(values[0], values[1]);
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    return KeithleyEmulator.serve(2400, capabilities(config), config, host);
  }
}
