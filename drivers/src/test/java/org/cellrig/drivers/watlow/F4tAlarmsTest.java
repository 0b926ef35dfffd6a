package org.cellrig.drivers.watlow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.emulator.MemoryRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The registers by which Espec's ChamberConnectLibrary finds an F4T's alarms. */
class F4tAlarmsTest {
  private final MemoryRig rig = new MemoryRig();

  @AfterEach
  void close() {
    rig.close();
  }

  private void answer(int register, int value) {
    rig.intercept(
        request ->
            ByteBuffer.wrap(request).getShort(8) == register
                ? ByteBuffer.allocate(11)
                    .put(request, 0, 4)
                    .putShort((short) 5)
                    .put(new byte[] {1, 3, 2})
                    .putShort((short) value)
                    .array()
                : null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"modbus-tcp", "rtu"})
  void connectsThoughAbsentLimitModulesAnswerWithADeviceFailure(String framing) throws Exception {
    Chamber chamber =
        rig.start(rig.config("watlow-f4t", false).with("tcp_framing", framing)).chamber();
    assertThat(rig.trace).anyMatch(line -> line.contains("01 83 04"));
    assertThat(chamber.read().alarm()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "1956, 7, alarm 7",
    "2656, 8, alarm 14",
    "11490, 28, limit 5 has tripped",
    "11504, 32, limit 5 has tripped",
    "11528, 65, limit 5 has a sensor error"
  })
  void readsEveryAlarm(int register, int value, String alarm) throws Exception {
    Chamber chamber = rig.start(rig.config("watlow-f4t", false)).chamber();
    answer(register, value);
    assertThat(chamber.read().alarm()).startsWith(alarm);
  }

  @Test
  void aLimitModuleThatFailsLaterIsNotTakenToBeAbsent() throws Exception {
    Chamber chamber = rig.start(rig.config("watlow-f4t", false)).chamber();
    rig.intercept(
        request ->
            ByteBuffer.wrap(request).getShort(8) == 11490
                ? new byte[] {request[0], request[1], 0, 0, 0, 3, 1, (byte) 0x83, 4}
                : null);
    assertThatThrownBy(chamber::read).hasMessageContaining("exception 4");
  }

  @ParameterizedTest
  @CsvSource({"16568, 1783", "16568, 999", "2730, 999"})
  void anUnknownStateTakesNoSetPoint(int register, int value) throws Exception {
    Chamber chamber = rig.start(rig.config("watlow-f4t", false)).chamber();
    answer(register, value);
    assertThatThrownBy(() -> chamber.setTemperature(40)).hasMessageContaining("at the panel");
  }
}
