package org.cellrig.drivers.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.emulator.Emulator;
import org.cellrig.drivers.emulator.Rig;
import org.cellrig.drivers.emulator.Socat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkTest {
  private static final Emulator ECHO =
      new Emulator() {
        @Override
        public byte[] nextRequest(DataInputStream in) throws IOException {
          return Emulator.readThrough(in, '\n');
        }

        @Override
        public byte[] answer(byte[] request) {
          return request;
        }
      };

  private final Rig rig = new Rig();
  @TempDir Path folder;

  private Link link(String address, String timeoutS) {
    return new Link(
        Rig.config("any", false).at(address).with("timeout", timeoutS),
        new DriverContext(rig.bench, name -> null, rig.trace::add),
        Link.timeoutSetting(1),
        1000);
  }

  @AfterEach
  void closeRig() {
    rig.close();
  }

  @Test
  void acceptsAllFourLineEndsOnASerialPort() throws Exception {
    try (Socat cable = Socat.pair(folder.resolve("a"), folder.resolve("b"));
        Link link = link("serial://" + folder.resolve("a"), "20")) {
      rig.host.listen("serial://" + folder.resolve("b"), ECHO);
      link.open();
      assertThat(link.query("one\r\n")).isEqualTo("one");
      assertThat(link.query("two\n\r")).isEqualTo("two");
      assertThat(link.query("three\n")).isEqualTo("three");
      assertThat(link.synchronize("late\rfour\r\n", "four"::equals)).isEqualTo("four");
    }
  }

  @Test
  void silenceOnASerialPortPointsAtTheBaudRate() throws Exception {
    try (Socat cable = Socat.pair(folder.resolve("a"), folder.resolve("b"));
        Link link = link("serial://" + folder.resolve("a") + "?baud=19200", "0.1")) {
      link.open();
      assertThatThrownBy(() -> link.query("*IDN?\n"))
          .hasMessageContainingAll("no reply", "19200 baud");
      assertThat(link.isOpen()).isFalse();
    }
  }

  @Test
  void aWrongPortSaysWhatToCheck() throws Exception {
    assertThatThrownBy(link("serial://" + folder.resolve("none"), "1")::open)
        .hasMessageContainingAll("dut at ", "Check its name", "this computer lists");
    String address = rig.host.listen("tcp://127.0.0.1:0", ECHO);
    assertThatThrownBy(() -> rig.host.listen(address, ECHO))
        .hasMessageContaining("no other program");
    rig.host.close();
    // A listener may take one last connection while it closes.
    Link link = link(address, "20");
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 1000; i++) {
                link.open();
              }
            })
        .hasMessageContainingAll(address, "the port number");
  }

  @Test
  void boundsAReplyAndHidesALogin() throws Exception {
    try (Link link = link(rig.host.listen("tcp://127.0.0.1:0", ECHO), "20")) {
      link.open();
      link.exchangeSecret(Rig.bytes("password\n"), Framing.LINE);
      link.exchange(new byte[] {1, 0, 0, 0, 0, 0, '\n'}, Framing.LINE);
      assertThat(rig.sent()).containsExactly("(login, not shown)", "01 00*5 0a");
      assertThat(rig.trace).noneMatch(line -> line.contains("password"));
      assertThatThrownBy(() -> link.query("x".repeat(1001) + "\n"))
          .hasMessageContaining("longer than 1000 bytes");
    }
  }
}
