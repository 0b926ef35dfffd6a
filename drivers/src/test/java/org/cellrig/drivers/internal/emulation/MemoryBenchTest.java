package org.cellrig.drivers.internal.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.DrivenContract;
import org.cellrig.drivers.emulator.MemoryRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryBenchTest {
  private final MemoryRig rig = new MemoryRig();

  @AfterEach
  void close() {
    rig.close();
  }

  @ParameterizedTest
  @CsvSource({"arbin, 30", "maccor, 30", "keithley-2400, 600", "keithley-2450, 600"})
  void aWatchdogActsOnTimeWithinAJumpOfTheClock(String driver, double flowsS) throws Exception {
    Channel channel = rig.start(rig.config(driver, false, "1").with("watchdog", "30")).channel("1");
    channel.arm(DrivenContract.LIMITS);
    channel.apply(new Setpoint.Current(1, 4.2));
    rig.nowS += 600;
    assertThat(rig.cell("1").deliveredAh() * 3600).isCloseTo(flowsS, within(1.5));
    channel.off();
    assertThat(rig.cell("1").outputOn()).isFalse();
  }

  @Test
  void aTimeOutPassesOnTheVirtualClock() throws Exception {
    Instrument oven = rig.start(rig.config("espec", false).with("timeout", "500"));
    rig.bench.network().use((address, request, instrument) -> List.of());
    assertThatThrownBy(oven.chamber()::read).hasMessageContaining("no reply");
    assertThat(rig.nowS).isCloseTo(500, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"arbin", "maccor", "keithley-2400", "keithley-2450", "watlow-f4"})
  void anIdentityTellsUnitsApartAndIsReadAtEachConnection(String driver) throws Exception {
    InstrumentConfig config = rig.config(driver, false, "1");
    Instrument instrument = rig.start(config);
    String first = instrument.connect();
    rig.nowS += 1000;
    rig.bench.serve(config);
    assertThat(instrument.connect()).as("after a restart").isEqualTo(first);
    InstrumentConfig elsewhere = rig.bench.serve(config.at(rig.bench.network().tcp("other", 1)));
    assertThat(rig.connect(elsewhere).connect()).isNotEqualTo(first);
    rig.bench.serve(SerialNumber.set(config, 4711));
    assertThat(instrument.connect()).isNotEqualTo(first).contains("4711");
  }
}
