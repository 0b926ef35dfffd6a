package org.cellrig.drivers.keithley;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.Rig;
import org.junit.jupiter.api.Test;

/** The 2400, through jSerialComm on a pseudo-terminal. */
class Keithley2400Test extends KeithleyContract {
  @Override
  protected InstrumentConfig config() {
    return Rig.config("keithley-2400", false, "1");
  }

  @Override
  protected boolean overSerial() {
    return true;
  }

  @Test
  void sendsEveryCommandOfTheReferenceCharge() throws Exception {
    assertThat(
            commandsOf(new Setpoint.Current(0.5, 4.2), "+3.712000E+00,+5.000000E-01", 3.712, 0.5))
        .contains(":SOUR:VOLT:RANG 4.2", ":SENS:CURR:RANG:AUTO 1", ":FORM:ELEM VOLT,CURR")
        .containsSubsequence(
            ":OUTP:SMOD HIMP",
            ":SYST:RSEN 1;:SENS:RES:MODE MAN",
            ":SENS:FUNC:ALL",
            ":SENS:CURR:PROT 0.5",
            ":SOUR:VOLT:LEV 4.2",
            ":SOUR:FUNC VOLT",
            ":OUTP ON",
            ":READ?",
            ":OUTP OFF")
        .doesNotContain("*RST");
  }
}
