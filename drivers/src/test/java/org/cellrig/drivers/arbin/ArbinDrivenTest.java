package org.cellrig.drivers.arbin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.DrivenContract;
import org.junit.jupiter.api.Test;

class ArbinDrivenTest extends DrivenContract {
  private InstrumentConfig config = CtiFaults.config(false);

  @Override
  protected InstrumentConfig config() {
    return config;
  }

  @Override
  protected byte[] withOverflow(byte[] reply) {
    return CtiFaults.withOverflow(reply);
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return CtiFaults.result(request, 0xBB320005, 0xBB230005, 0x11);
  }

  @Override
  protected byte[] acknowledgementOfStop(byte[] request) {
    return CtiFaults.result(request, 0xBB310001, 0xBB130001, 0);
  }

  @Test
  void reproducesTheReferenceVariableAndJumpFrames() throws Exception {
    connect();
    channel().arm(LIMITS);
    rig.trace.clear();
    channel().apply(new Setpoint.Current(1.5, 4.2));
    assertThat(rig.trace)
        .containsSubsequence(
            "dut > dd dd dd dd dd dd dd 11 3e 00 00 00 01 00 15 bb 00*4 02 00 00 00 01 00 00 00 34 00*19"
                + " 01 00*5 c0 3f 00*16 62 08",
            "dut < dd dd dd dd dd dd dd 11 80 00 00 00 01 00 51 bb 00*4 02 00*105 ab 07",
            "dut > dd dd dd dd dd dd dd 11 77 00 00 00 05 00 32 bb 00*4 01 00 00 00 02 00*104 88 07");
  }

  @Test
  void readingRenewsTheTimeLimitAndSilenceLetsItStopTheCurrent() throws Exception {
    config = config.with("step_time_limit", "10");
    connect();
    work();
    for (int i = 0; i < 20; i++) {
      rig.advance(5);
      assertThat(channel().read().outputOn()).isTrue();
    }
    rig.advance(11);
    assertThat(cell().currentA()).isZero();
    assertThat(channel().read().outputOn()).isFalse();
    assertThat(channel().read().fault()).isNull();
    assertThat(rig.connect(reached).channel("3").read().counterAh())
        .as("after a restart")
        .isCloseTo(cell().deliveredAh(), within(1e-4));
  }

  @Test
  void refusesAScheduleWhoseTimeLimitDoesNotAct() throws Exception {
    connect();
    proxy.intercept(
        request ->
            request.length == 74
                    && CtiFaults.fields(request).getInt(28) == 54
                    && CtiFaults.fields(request).getFloat(52) == 0
                ? CtiFaults.result(request, 0xBB150001, 0xBB510001, 0)
                : null);
    Channel channel = rig.connect(reached.with("timeout", "2")).channel("3");
    assertThatThrownBy(() -> channel.arm(LIMITS)).hasMessageContaining("no working time limit");
    assertThat(cell().currentA()).isZero();
  }

  @Test
  void leavesAnotherScheduleAlone() throws Exception {
    connect();
    instrument.followedChannel("3").start("Theirs.sdx", "theirs");
    assertThatThrownBy(() -> channel().arm(LIMITS)).hasMessageContaining("runs Theirs.sdx");
    assertThatThrownBy(channel()::off).hasMessageContaining("runs Theirs.sdx");
    assertThat(cell().currentA()).isPositive();
  }
}
