package org.cellrig.drivers.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.DrivenContract;
import org.cellrig.drivers.emulator.Rig;
import org.junit.jupiter.api.Test;

/** The contract, with the faults between the driver and the emulator's broker. */
class MqttDrivenTest extends DrivenContract {
  @Override
  protected InstrumentConfig config() {
    return Rig.config("mqtt", false, "a", "b")
        .with("watchdog", "900")
        .with("username", "bench")
        .with("password_env", "RIGHT");
  }

  @Override
  protected byte[] withOverflow(byte[] reply) {
    return Rig.bytes(
        Pattern.compile("(?<=\"voltage_v\":)[\\d.]{6,}")
            .matcher(Rig.text(reply))
            .replaceFirst(value -> "9.9e37" + " ".repeat(value.group().length() - 6)));
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return replyTo("set", request, "\"ok\":false,\"error\":\"too hot\"");
  }

  @Override
  protected byte[] acknowledgementOfStop(byte[] request) {
    return replyTo("off", request, "\"ok\":true");
  }

  private static byte[] replyTo(String op, byte[] request, String fields) {
    Matcher command =
        Pattern.compile("\"op\":\"" + op + "\".*(\"id\":\"[^\"]+\")").matcher(Rig.text(request));
    if (!command.find()) {
      return null;
    }
    String body = "\0\fcycler/reply{" + command.group(1) + "," + fields + "}";
    return Rig.bytes("0" + (char) body.length() + body);
  }

  @Test
  void onlyTheProgramThatArmedAChannelFeedsItsWatchdog() throws Exception {
    connect();
    Channel onlooker = rig.connect(reached).channel("a");
    channel().arm(LIMITS);
    channel().apply(new Setpoint.Current(0.5, 4.2));
    rig.advance(800);
    channel().read();
    rig.advance(800);
    assertThat(onlooker.read().outputOn()).isTrue();
    rig.advance(200);
    assertThat(channel().read().outputOn()).isFalse();
    assertThat(channel().read().fault()).isNull();
    assertFails(() -> channel().apply(new Setpoint.Current(0.5, 4.2)), Kind.REFUSED);

    proxy.intercept(request -> replyTo("arm", request, "\"ok\":true"));
    assertThatThrownBy(() -> channel().arm(LIMITS)).hasMessageContaining("watchdog_s");
  }
}
