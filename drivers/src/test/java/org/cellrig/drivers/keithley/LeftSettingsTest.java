package org.cellrig.drivers.keithley;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.drivers.emulator.DrivenContract.LIMITS;
import static org.cellrig.drivers.emulator.Rig.bytes;

import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.MemoryRig;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What another program may have left in a 2400, and what its manual forbids. */
class LeftSettingsTest {
  private final MemoryRig rig = new MemoryRig();

  @AfterEach
  void close() {
    rig.close();
  }

  private String say(InstrumentConfig config, String message) throws Exception {
    try (Transport panel = rig.bench.network().open(Address.parse(config.address()), 1)) {
      panel.write(bytes(message + "\n"));
      byte[] reply = new byte[1000];
      return new String(reply, 0, panel.read(reply, 0, 1000), US_ASCII).strip();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSweepThatWasLeftNeverRuns(boolean armed) throws Exception {
    InstrumentConfig config = rig.config("keithley-2400", false, "1");
    Channel channel = rig.start(config).channel("1");
    assertThat(
            say(
                config,
                ":SOURce:FUNCtion CURRent;CURR:MODE SWEep;STARt -1;STOP 1;STEP 1;:TRIG:COUN 3;:FORM:ELEM CURR;:OUTP ON;:READ?"))
        .as("the sweep does run for whoever left it")
        .matches("-(1\\.0|9\\.9)\\S+,\\S+,\\+(1\\.0|9\\.9)\\S+");
    say(config, ":SENS:FUNC:ALL;:SOUR:CLE:AUTO ON");
    if (armed) {
      say(config, ":SENS:FUNC:CONC OFF");
      channel.arm(LIMITS);
    }
    Reading reading = channel.read();
    assertThat(reading.currentA()).isCloseTo(0, within(0.002));
    assertThat(reading.voltageV()).isCloseTo(rig.cell("1").voltageV(), within(0.002));
    assertThat(say(config, ":SOUR:CURR:MODE?;:TRIG:COUN?;:OUTP?")).isEqualTo("FIX;1;1");
  }

  @Test
  void autorangeIsSetOnlyForWhatIsNotSourcedAndTheOutputComesBackOn() throws Exception {
    Channel channel = rig.start(rig.config("keithley-2400", false, "1")).channel("1");
    channel.arm(LIMITS);
    channel.apply(new Setpoint.Current(0.5, 4.2));
    assertThat(channel.read().currentA()).isCloseTo(0.5, within(0.002));
    assertThat(
            rig.sent().stream()
                .map(line -> line.replaceFirst("\\\\n.*", ""))
                .filter(line -> line.matches(":SOUR:FUNC .*|.*RANG:AUTO.*|:OUTP ON")))
        .containsExactly(
            ":SOUR:FUNC CURR",
            ":SENS:VOLT:RANG:AUTO 1",
            ":OUTP ON",
            ":SOUR:FUNC VOLT",
            ":SENS:CURR:RANG:AUTO 1",
            ":OUTP ON");
  }

  @Test
  void theEmulatorKeepsTheManualsRules() throws Exception {
    InstrumentConfig config = rig.config("keithley-2400", false, "1");
    rig.start(config);
    assertThat(say(config, ":SENS:VOLT:RANG 20;:SYST:ERR?")).startsWith("+823");
    assertThat(say(config, ":OUTPut:STATe ON;:SOUR:FUNC CURR;:OUTP?")).isEqualTo("0");
    assertThat(say(config, ":READ?;:SYSTem:ERRor:NEXT?")).startsWith("+803");
    assertThat(say(config, ":SOURC:VOLT 1;:SYST:ERR?")).startsWith("-113");
  }
}
