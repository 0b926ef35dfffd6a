package org.cellrig.drivers.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.DrivenContract;
import org.cellrig.drivers.emulator.Peer;
import org.cellrig.drivers.emulator.Rig;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The driver against Mosquitto, with a password on both its plain and its TLS port. */
@Timeout(180)
class MosquittoTest {
  @TempDir Path folder;
  private final Rig rig = new Rig();
  private final ScheduledExecutorService firmware = Executors.newSingleThreadScheduledExecutor();
  private Peer mosquitto;
  private MqttAsyncClient device;
  private InstrumentConfig plain;
  private InstrumentConfig tls;

  @BeforeEach
  void startBroker() throws Exception {
    run("mosquitto_passwd -b -c @passwords bench " + Rig.SECRETS.get("RIGHT"));
    run(
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=broker"
            + " -addext subjectAltName=IP:127.0.0.1 -keyout @key.pem -out @ca.pem");
    int plainPort;
    int tlsPort;
    try (ServerSocket one = freePort();
        ServerSocket other = freePort()) {
      plainPort = one.getLocalPort();
      tlsPort = other.getLocalPort();
    }
    String settings =
        String.join(
            "\n",
            "user " + System.getProperty("user.name"),
            "password_file " + folder.resolve("passwords"),
            "listener " + plainPort + " 127.0.0.1",
            "listener " + tlsPort + " 127.0.0.1",
            "certfile " + folder.resolve("ca.pem"),
            "keyfile " + folder.resolve("key.pem"),
            "");
    Path file = Files.writeString(folder.resolve("mosquitto.conf"), settings);
    // Debian puts it in a folder that is not on an ordinary user's path.
    String program =
        Files.exists(Path.of("/usr/sbin/mosquitto")) ? "/usr/sbin/mosquitto" : "mosquitto";
    mosquitto = new Peer(folder.resolve("mosquitto.log"), program, "-c", file.toString());
    mosquitto.await("running");
    plain =
        Rig.config("mqtt", false, "1")
            .at("tcp://127.0.0.1:" + plainPort)
            .with("topic", "lab/board")
            .with("username", "bench")
            .with("password_env", "RIGHT");
    tls =
        plain.at("ssl://127.0.0.1:" + tlsPort).with("ca_file", folder.resolve("ca.pem").toString());
  }

  @AfterEach
  void stop() throws MqttException {
    firmware.shutdownNow();
    rig.close();
    if (device != null) {
      device.disconnectForcibly(0, 1, false);
      device.close(true);
    }
    if (mosquitto != null) {
      mosquitto.close();
    }
  }

  private static ServerSocket freePort() throws IOException {
    return new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  }

  /** Runs a program to its end. A word that begins with @ is a file in the test's folder. */
  private void run(String line) throws Exception {
    String[] words = line.split(" ");
    for (int i = 0; i < words.length; i++) {
      words[i] =
          words[i].startsWith("@") ? folder.resolve(words[i].substring(1)).toString() : words[i];
    }
    try (Peer program = new Peer(folder.resolve("run.log"), words)) {
      assertThat(program.exitCode()).as(line).isZero();
    }
  }

  private void connectDevice() throws Exception {
    MqttBroker broker = MqttDriver.broker(plain, Rig.SECRETS.get("RIGHT"));
    device = broker.client("device");
    device.connect(broker.options(20)).waitForCompletion();
  }

  private void publish(String topic, String payload) {
    try {
      device.publish(topic, payload.getBytes(UTF_8), 0, false);
    } catch (MqttException e) {
      throw new IllegalStateException(e);
    }
  }

  @Test
  void drivesADeviceOverTlsAndNoticesTheBrokersDeath() throws Exception {
    connectDevice();
    rig.bench.insertCell("dut", "1", null);
    DeviceEmulator emulator = new DeviceEmulator(plain, rig.host, this::publish);
    device
        .subscribe(
            "lab/board/command",
            0,
            (topic, message) -> emulator.receive(new String(message.getPayload(), UTF_8)))
        .waitForCompletion();
    Channel channel = rig.connect(tls).channel("1");
    channel.arm(DrivenContract.LIMITS);
    channel.apply(new Setpoint.Current(-1, 3));
    rig.advance(18);
    assertThat(channel.read().counterAh()).isCloseTo(-0.005, within(1e-5));
    channel.off();
    assertThat(rig.bench.truth("dut", "1").outputOn()).isFalse();
    mosquitto.close();
    assertThatThrownBy(channel::read).hasMessageContaining("broker");
  }

  @Test
  void followsABoardThatOnlyPublishesAndIgnoresARetainedSample() throws Exception {
    connectDevice();
    String sample =
        "{\"channel\":\"1\",\"seq\":%s,\"time_s\":%<s,\"voltage_v\":%s,\"current_a\":-1.5}";
    device
        .publish("lab/board/sample", sample.formatted(0, 2.9).getBytes(UTF_8), 1, true)
        .waitForCompletion();
    int[] seq = {0};
    firmware.scheduleWithFixedDelay(
        () -> publish("lab/board/sample", sample.formatted(++seq[0], 3.7)),
        0,
        50,
        TimeUnit.MILLISECONDS);
    Instrument board =
        rig.connect(
            new InstrumentConfig(
                "dut", "mqtt", plain.address(), plain.channels(), true, plain.settings()));
    assertThat(board.followedChannel("1").poll("").get(0).reading())
        .isEqualTo(new Reading(3.7, -1.5, Double.NaN, Double.NaN, true, null));
    assertThat(rig.trace).anyMatch(line -> line.contains("\"voltage_v\":2.9"));
  }

  @Test
  void eachMistakeSaysWhatToCheck() {
    assertSays(plain.with("password_env", "WRONG"), "password_env");
    assertSays(plain.with("password_env", "UNSET"), "environment variable UNSET");
    assertSays(plain.with("timeout", "3"), "topic is the device's");
    assertSays(plain.at(tls.address().replace("ssl:", "tcp:")), "tcp:// or ssl://");
    assertSays(tls.with("ca_file", ""), "ca_file holds the authority");
    assertSays(tls.at(tls.address().replace("127.0.0.1", "localhost")), "names the host");
    assertSays(tls.with("ca_file", folder.resolve("passwords").toString()), "not a PEM file");
    mosquitto.close();
    assertSays(plain, "broker is running");
  }

  /** Looks for the broker's two passwords alone: a port or a folder's name may hold any digits. */
  private void assertSays(InstrumentConfig config, String advice) {
    assertThatThrownBy(() -> rig.connect(config))
        .hasMessageContaining(advice)
        .hasMessageNotContainingAny(Rig.SECRETS.get("RIGHT"), Rig.SECRETS.get("WRONG"));
  }
}
