package org.cellrig.drivers.maccor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.DrivenContract;
import org.junit.jupiter.api.Test;

class MaccorDrivenTest extends DrivenContract {
  private InstrumentConfig config = MacNetFaults.config(false);

  @Override
  protected InstrumentConfig config() {
    return config;
  }

  @Override
  protected byte[] withOverflow(byte[] reply) {
    return MacNetFaults.withOverflow(reply);
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return MacNetFaults.result(request, "8", "Channel not in direct mode");
  }

  @Override
  protected byte[] acknowledgementOfStop(byte[] request) {
    return MacNetFaults.result(request, "5", "OK");
  }

  @Test
  void reproducesTheRecordedDirectModeRequests() throws Exception {
    connect();
    channel().arm(new ChannelLimits(2.5, 4.2, 3, 3));
    channel().apply(new Setpoint.Current(1.5, 4.2));
    // The recording named its test T1 and started with a power limit of 50 W; cellrig uses none.
    String call =
        "{\"jsonrpc\":\"2.0\",\"method\":\"MacNet\",\"params\":{\"FClass\":6,%s},\"id\":1987}";
    assertThat(rig.sent().stream().map(line -> line.replaceFirst("cellrig_3_\\d+", "T1")))
        .containsSubsequence(
            call.formatted(
                "\"FNum\":7,\"Chan\":2,\"TestName\":\"T1\",\"Current\":0,\"Voltage\":4.2,\"Power\":65536,"
                    + "\"Resistance\":0,\"CurrentRange\":1,\"ChMode\":\"C\",\"DataTime\":1,\"DataV\":0,\"DataI\":0"),
            "06 00 08 00 02 00 12 00*11 80 47 00*4 04 52",
            call.formatted(
                "\"FNum\":8,\"Chan\":2,\"Current\":1.5,\"Voltage\":4.2,\"Power\":65536,\"Resistance\":0,"
                    + "\"CurrentRange\":4,\"ChMode\":\"C\""));
  }

  @Test
  void readingFeedsTheWatchdogAndSilenceLetsItStopTheCurrent() throws Exception {
    config = config.with("watchdog", "2");
    connect();
    work();
    for (int i = 0; i < 2; i++) {
      rig.advance(1.5);
      long sent = setPointsSent();
      while (setPointsSent() == sent) {
        assertThat(channel().read().outputOn()).isTrue();
        Thread.sleep(50);
      }
    }
    rig.advance(2.1);
    assertThat(cell().currentA()).isZero();
    assertThat(channel().read().fault()).isNull();
    assertFails(() -> channel().apply(new Setpoint.Current(1, 4.2)), Kind.REFUSED);
    work();
    assertThat(cell().currentA()).isEqualTo(1);
  }

  @Test
  void goesOnAfterTheWatchdogEndedARest() throws Exception {
    config = config.with("watchdog", "10").with("rest_over", "json");
    connect();
    channel().arm(LIMITS);
    rig.advance(60);
    channel().apply(new Setpoint.Current(-1, 3));
    assertThat(cell().currentA()).isEqualTo(-1);
  }

  @Test
  void noticesATesterThatIgnoresARestInJson() throws Exception {
    connect();
    Channel channel =
        rig.connect(reached.with("rest_over", "json").with("timeout", "2")).channel("3");
    assertThatThrownBy(() -> channel.arm(LIMITS)).hasMessageContaining("rest_over");
  }

  @Test
  void aTrippedSafetyLimitStaysUntilTheChannelIsOffAndArmed() throws Exception {
    connect();
    channel().arm(new ChannelLimits(2.5, cell().voltageV() - 0.1, 3, 3));
    channel().apply(new Setpoint.Current(-0.1, 3));
    assertThat(channel().read().fault()).contains("voltage safety limit");
    assertFails(() -> channel().arm(LIMITS), Kind.REFUSED);
    channel().off();
    assertThat(channel().read().fault()).isNotNull();
    work();
    assertThat(channel().read().fault()).isNull();
  }

  @Test
  void leavesAProcedureAlone() throws Exception {
    connect();
    instrument.followedChannel("3").start("Aging", "theirs");
    assertThatThrownBy(() -> channel().arm(LIMITS)).hasMessageContaining("runs a procedure");
    assertThatThrownBy(channel()::off).hasMessageContaining("runs a procedure");
    assertThat(cell().currentA()).isPositive();
  }

  private long setPointsSent() {
    return rig.sent().stream().filter(line -> line.contains("\"FNum\":8")).count();
  }
}
