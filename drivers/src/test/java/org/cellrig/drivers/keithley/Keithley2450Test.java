package org.cellrig.drivers.keithley;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.Rig;
import org.junit.jupiter.api.Test;

/** The 2450 and 2460, over TCP. */
class Keithley2450Test extends KeithleyContract {
  @Override
  protected InstrumentConfig config() {
    return Rig.config("keithley-2450", false, "1").with("max_current", "7");
  }

  @Test
  void sendsEveryCommandOfTheReferenceDischarge() throws Exception {
    assertThat(commandsOf(new Setpoint.Current(-2, 3), "3.655000E+00,-2.000000E+00", 3.655, -2))
        .contains(
            ":SENS:CURR:RSEN 1",
            ":SENS:CURR:RANG:AUTO ON",
            ":SOUR:VOLT:RANG 4.2",
            ":SOUR:VOLT:READ:BACK ON")
        .containsSubsequence(
            ":OUTP:VOLT:SMOD HIMP",
            ":OUTP:CURR:SMOD HIMP",
            ":SOUR:VOLT:ILIM 2",
            ":SOUR:VOLT:LEV 3",
            ":SOUR:FUNC VOLT",
            ":SENS:FUNC \"CURR\"",
            ":OUTP ON",
            ":READ? \"defbuffer1\",SOUR,READ");
  }

  @Test
  void asksForTheScpiCommandSet() throws Exception {
    connect();
    proxy.intercept(request -> Rig.text(request).startsWith("*LANG?") ? Rig.bytes("TSP\n") : null);
    assertThatThrownBy(instrument::connect).hasMessageContaining("Choose SCPI");
  }
}
