package org.cellrig.drivers.arbin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellrig.drivers.FollowedChannel.Row;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.emulator.FollowedContract;
import org.cellrig.drivers.emulator.Rig;
import org.cellrig.drivers.link.WireText;
import org.junit.jupiter.api.Test;

class ArbinFollowedTest extends FollowedContract {
  private InstrumentConfig config = CtiFaults.config(true);

  @Override
  protected InstrumentConfig config() {
    return config;
  }

  @Override
  protected String schedule() {
    return "Aging.sdx";
  }

  @Override
  protected byte[] withOverflow(byte[] reply) {
    return CtiFaults.withOverflow(reply);
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return CtiFaults.result(request, 0xBB320004, 0xBB230004, 0x26);
  }

  @Override
  protected byte[] acknowledgementOfStop(byte[] request) {
    return CtiFaults.result(request, 0xBB310001, 0xBB130001, 0);
  }

  @Test
  void reproducesTheRecordedLoginAndChannelInfo() throws Exception {
    config =
        config.with("user", "123").with("password_env", "DIGITS").with("temperature_input", "0");
    connect();
    List<String> requests = new CopyOnWriteArrayList<>();
    proxy.intercept(
        request -> {
          requests.add(WireText.of(request));
          return null;
        });
    instrument.connect();
    proxy.rewriteReplies(
        reply ->
            CtiFaults.sealed(
                CtiFaults.fields(reply)
                    .put(28, new byte[] {2, 0})
                    .put(1701, new byte[] {0, 0, 0x70, 0x40, 0, 0, (byte) 0xc0, 0x3f})));
    assertThat(channel().read())
        .isEqualTo(new Reading(3.75, 1.5, Double.NaN, Double.NaN, true, null));
    assertThat(requests)
        .containsExactly(
            "dd dd dd dd dd dd dd 11 4a 00 00 00 01 00 ab ee 00*4 31 32 33 00*29 31 32 33 00*29 2c 09",
            "dd dd dd dd dd dd dd 11 32 00 00 00 03 00 ab ee 00*4 02 00 01 00*37 ed 07");
  }

  @Test
  void findsItsChannelAmongAllThatMits10Sends() throws Exception {
    connect();
    // Each has two auxiliary voltages ahead of its temperature.
    int size = 1753 + 3 * 8;
    ByteBuffer all =
        CtiFaults.fields(new byte[24 + 16 * size + 2]).putInt(12, 0xEEBA0003).putInt(20, 16);
    for (int index = 0; index < 16; index++) {
      int shift = index * size;
      all.putInt(24 + shift, index)
          .putShort(28 + shift, (short) 3)
          .put(675 + shift, Rig.bytes("[7] 4: Step_D, Current"));
      all.putFloat(1701 + shift, 3 + index / 16f).putFloat(1705 + shift, 2);
      all.putShort(1749 + shift, (short) 2)
          .putShort(1751 + shift, (short) 1)
          .putFloat(1793 + shift, 30 + index);
    }
    proxy.intercept(request -> CtiFaults.sealed(all));
    assertThat(channel().poll(""))
        .containsExactly(
            new Row("0.0", 0, 4, 7, false, new Reading(3.125, -2, 32, Double.NaN, true, null)));
  }

  @Test
  void rejectsAWrongChecksumAndAShortRecord() throws Exception {
    connect();
    proxy.rewriteReplies(reply -> CtiFaults.fields(reply).putFloat(1701, 1).array());
    assertFails(channel()::read, Kind.GARBLED);
    proxy.rewriteReplies(
        reply -> CtiFaults.sealed(CtiFaults.fields(reply).putShort(1749, (short) 500)));
    assertFails(channel()::read, Kind.GARBLED);
  }

  @Test
  void saysWhenAnOpenWindowBlocksAStop() throws Exception {
    connect();
    work();
    proxy.intercept(request -> CtiFaults.result(request, 0xBB310001, 0xBB130001, 0x11));
    assertThatThrownBy(channel()::stop).hasMessageContaining("a window is open in MITS Pro");
  }
}
