package org.cellrig.drivers.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.FollowedChannel.Row;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.emulator.FaultyProxy;
import org.cellrig.drivers.emulator.Rig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class MqttFollowedTest {
  private final Rig rig = new Rig();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final InstrumentConfig config = Rig.config("mqtt", true, "1", "2");

  @BeforeEach
  void letTimePass() {
    clock.scheduleWithFixedDelay(() -> rig.advance(1), 0, 20, TimeUnit.MILLISECONDS);
  }

  @AfterEach
  void stop() {
    clock.shutdownNow();
    rig.close();
  }

  private static List<Row> take(FollowedChannel channel, String bookmark, int atLeast)
      throws Exception {
    List<Row> rows = new ArrayList<>();
    while (rows.size() < atLeast) {
      rows.addAll(channel.poll(rows.isEmpty() ? bookmark : rows.get(rows.size() - 1).bookmark()));
      Thread.sleep(5);
    }
    return rows;
  }

  @Test
  void startsFollowsAndStopsASchedule() throws Exception {
    rig.host.leaveIdle("dut", "1");
    Instrument device = rig.connect(rig.serve(config));
    FollowedChannel channel = device.followedChannel("1");
    assertThat(channel.poll("")).isEmpty();
    channel.start("cycle", "test");
    List<Row> rows = take(channel, "", 5);
    assertThat(rows.subList(1, 5)).allMatch(Row::complete).allMatch(row -> row.step() == 1);
    assertThat(rows.get(4).reading().currentA()).isCloseTo(1, within(0.05));
    assertThatThrownBy(() -> channel.start("cycle", "other"))
        .hasMessageContaining("already running");
    channel.stop();
    assertThat(rig.bench.truth("dut", "1").outputOn()).isFalse();
    assertThat(device.followedChannel("2").read().outputOn()).isTrue();
  }

  @Test
  void samplesLostWithTheLinkShowAsAGap() throws Exception {
    InstrumentConfig served = rig.serve(config);
    try (FaultyProxy proxy = new FaultyProxy(served.address())) {
      proxy.splitReplies();
      Instrument device = rig.connect(served.at(proxy.address()));
      FollowedChannel channel = device.followedChannel("1");
      List<Row> rows = take(channel, "", 2);
      proxy.dropConnections();
      assertThatThrownBy(
              () -> {
                while (true) {
                  rows.addAll(take(channel, rows.get(rows.size() - 1).bookmark(), 1));
                }
              })
          .isInstanceOf(InstrumentException.class);
      rig.advance(5);
      device.connect();
      List<Row> later = take(channel, rows.get(rows.size() - 1).bookmark(), 2);
      assertThat(later.get(0).complete()).isFalse();
      assertThat(later.get(1).complete()).isTrue();
    }
  }

  @Test
  void aDeviceThatFallsSilentIsALostLink() throws Exception {
    FollowedChannel channel =
        rig.connect(rig.serve(config).with("timeout", "3")).followedChannel("1");
    clock.shutdownNow();
    assertThatThrownBy(
            () -> {
              while (true) {
                channel.read();
                Thread.sleep(20);
              }
            })
        .hasMessageContainingAll("no sample of channel 1", "cycler/sample");
  }
}
