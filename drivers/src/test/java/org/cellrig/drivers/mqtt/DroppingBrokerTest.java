package org.cellrig.drivers.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.emulator.Rig;
import org.junit.jupiter.api.Test;

class DroppingBrokerTest {
  @Test
  void aPortThatAcceptsAndHangsUpLeavesNoThread() throws Exception {
    try (Rig rig = new Rig()) {
      String address = rig.host.accept("tcp://127.0.0.1:0", (in, out) -> {});
      Instrument device = rig.create(Rig.config("mqtt", false, "1").at(address));
      Set<Thread> before = Thread.getAllStackTraces().keySet();
      for (int i = 0; i < 8; i++) {
        assertThatThrownBy(device::connect).hasMessageContaining("no MQTT broker answered");
      }
      Set<Thread> left = new HashSet<>(Thread.getAllStackTraces().keySet());
      left.removeIf(thread -> before.contains(thread) || !thread.getName().startsWith("MQTT"));
      for (Thread thread : left) {
        thread.join(TimeUnit.SECONDS.toMillis(10));
        assertThat(thread.isAlive()).as(thread.getName()).isFalse();
      }
    }
  }
}
