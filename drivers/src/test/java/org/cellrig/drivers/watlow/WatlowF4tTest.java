package org.cellrig.drivers.watlow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.emulator.ChamberContract;
import org.cellrig.drivers.emulator.Rig;
import org.junit.jupiter.api.Test;

/** The contract in Modbus TCP. */
class WatlowF4tTest extends ChamberContract {
  @Override
  protected InstrumentConfig config() {
    return Rig.config("watlow-f4t", false);
  }

  @Override
  protected byte[] withOverflow(byte[] reply) {
    ByteBuffer changed = ByteBuffer.wrap(reply.clone());
    if (reply.length == 13) {
      float value = Float.intBitsToFloat(Integer.rotateLeft(changed.getInt(9), 16));
      if (value > 24 && value < 45) {
        changed.putInt(9, Integer.rotateLeft(Float.floatToIntBits(9.9e37f), 16));
      }
    }
    return changed.array();
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return request[7] == 16
        ? new byte[] {request[0], request[1], 0, 0, 0, 3, 1, (byte) 0x90, 3}
        : null;
  }

  @Test
  void aBusyControllerIsNotTakenToLackAnAlarm() throws Exception {
    connect();
    proxy.intercept(
        request ->
            ByteBuffer.wrap(request).getShort(8) == 1356
                ? new byte[] {request[0], request[1], 0, 0, 0, 3, 1, (byte) 0x83, 6}
                : null);
    assertFails(instrument::connect, Kind.GARBLED);
  }

  @Test
  void theOtherWatlowIsToldApart() throws Exception {
    InstrumentConfig f4 = rig.serve(Rig.config("watlow-f4", false));
    assertThatThrownBy(() -> rig.connect(config().at(f4.address())))
        .hasMessageContaining("an F4 or an F4T");
  }

  @Test
  void drivesACascadeLoopAndShowsAnAlarm() throws Exception {
    InstrumentConfig config =
        config().with("cascade", "true").with("loop", "2").with("word_order", "high-first");
    Instrument f4t = rig.connect(rig.serve(config));
    f4t.chamber().setTemperature(60);
    rig.bench.chamber("dut").arm(0, 50);
    assertThat(f4t.chamber().read().alarm()).isNull();
    rig.advance(3600);
    assertThat(f4t.chamber().read().alarm()).startsWith("alarm 1");
  }
}
