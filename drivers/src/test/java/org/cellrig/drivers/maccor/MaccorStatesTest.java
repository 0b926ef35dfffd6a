package org.cellrig.drivers.maccor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.drivers.emulator.DrivenContract.LIMITS;
import static org.cellrig.drivers.emulator.Rig.bytes;
import static org.cellrig.drivers.emulator.Rig.text;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.MemoryRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The states, modes and codes of Maccor's MacNet help. */
class MaccorStatesTest {
  private final MemoryRig rig = new MemoryRig();

  @AfterEach
  void close() {
    rig.close();
  }

  private Instrument start() throws Exception {
    return rig.start(rig.config("maccor", false, "1"));
  }

  /** Puts these values in every status. */
  private void report(Map<String, Object> fields) {
    rig.rewrite(
        (request, reply) -> {
          String status = text(reply);
          for (Map.Entry<String, Object> field : fields.entrySet()) {
            status =
                status.replaceFirst(
                    "(?<=\"" + field.getKey() + "\":)[^,}]+", field.getValue().toString());
          }
          return text(request).contains("\"FClass\":4,\"FNum\":7") ? bytes(status) : reply;
        });
    rig.trace.clear();
  }

  private void assertNothingWasCommanded() {
    assertThat(rig.sent())
        .noneMatch(line -> line.contains("\"FClass\":6") || line.startsWith("06"));
  }

  @Test
  void aProcedureStartsWithTheCellsCapacityAndLimits() throws Exception {
    start().followedChannel("1").start("Coin", "a", 0.0045, LIMITS);
    assertThat(rig.sent().stream().filter(line -> line.contains("\"FClass\":6")))
        .satisfiesExactly(
            limits ->
                assertThat(limits)
                    .contains("\"FNum\":10", "\"VSafeMax\":4.3,\"VSafeMin\":2.5,\"ISafeChg\":3,"),
            dryRun -> assertThat(dryRun).contains("\"FNum\":11", "\"Crate\":0.0045"),
            start -> assertThat(start).contains("\"FNum\":2", "\"Crate\":0.0045"));
  }

  @Test
  void aTestsNameIsNotUsedTwice() throws Exception {
    Instrument tester = rig.start(rig.config("maccor", true, "1", "2"));
    tester.followedChannel("1").start("Aging", "study-25\u00b0C", 2, LIMITS);
    tester.followedChannel("2").start("Aging", "study-25\u00b0C", 2, LIMITS);
    assertThat(rig.cell("2").currentA()).isPositive();
    assertThat(rig.sent())
        .anyMatch(
            line -> line.matches(".*\"FNum\":2,\"Chan\":1,\"TestName\":\"study-25_C_\\d+\".*"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 6, 7, 8, 11, 12, 13, 14, 15, 16, 17, 18, 99})
  void aChannelThatMayBeInSomebodysTestIsLeftAlone(int state) throws Exception {
    Instrument tester = start();
    tester.followedChannel("1").start("Aging", "theirs");
    report(Map.of("Stat", state));
    assertThat(tester.channel("1").read().outputOn()).isTrue();
    assertThatThrownBy(() -> tester.channel("1").arm(LIMITS))
        .hasMessageContaining("leaves it alone");
    assertThatThrownBy(tester.channel("1")::off).hasMessageContaining("leaves it alone");
    assertThatThrownBy(() -> tester.followedChannel("1").start("Aging", "ours", 2, LIMITS))
        .hasMessageContaining("leaves it alone");
    assertNothingWasCommanded();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 5, 9})
  void somebodysSuspendedOrFailedTestIsNotReset(int state) throws Exception {
    Instrument tester = start();
    tester.followedChannel("1").start("Aging", "theirs");
    report(Map.of("Stat", state));
    tester.channel("1").off();
    assertThatThrownBy(() -> tester.channel("1").arm(LIMITS))
        .hasMessageContaining("leaves it alone");
    assertNothingWasCommanded();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Not ready yet", "Command sent too fast", "Direct output failed with code 5"})
  void aPassingRefusalIsTriedAgainUntilTheTimeOut(String refusal) throws Exception {
    Channel channel = start().channel("1");
    channel.arm(LIMITS);
    AtomicInteger left = new AtomicInteger(3);
    rig.intercept(
        request ->
            text(request).contains("\"FNum\":8") && left.getAndDecrement() > 0
                ? MacNetFaults.result(request, "8", refusal)
                : null);
    channel.apply(new Setpoint.Current(1, 4.2));
    assertThat(rig.cell("1").currentA()).isEqualTo(1);
    left.set(1000);
    assertThatThrownBy(() -> channel.apply(new Setpoint.Current(2, 4.2)))
        .hasMessageContaining("still not ready");
  }

  @ParameterizedTest
  @ValueSource(bytes = {3, 5})
  void soIsARestInBinary(byte code) throws Exception {
    Channel channel = start().channel("1");
    channel.arm(LIMITS);
    channel.apply(new Setpoint.Current(1, 4.2));
    AtomicInteger left = new AtomicInteger(3);
    rig.intercept(
        request ->
            request[0] == 6 && left.getAndDecrement() > 0
                ? new byte[] {6, 0, 8, 0, 0, 0, 2, 0, code, 0}
                : null);
    channel.apply(new Setpoint.Rest());
    assertThat(rig.cell("1").currentA()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "8, 2", "19, 2", "2, -2", "9, -2", "20, -2"})
  void everyChargeAndDischargeHasItsSign(int mode, double currentA) throws Exception {
    FollowedChannel channel = start().followedChannel("1");
    report(Map.of("Stat", 2, "RF1", mode, "Current", 2, "TestTime", 10, "Capacity", 0.5));
    assertThat(channel.poll("").get(0).reading().currentA()).isEqualTo(currentA);
    report(Map.of("Stat", 2, "RF1", mode, "Current", 2, "TestTime", 1810, "Capacity", 1.5));
    assertThat(channel.poll("").get(0).reading().counterAh()).isEqualTo(currentA / 2);
  }

  @ParameterizedTest
  @CsvSource({
    "189, true",
    "190, true",
    "191, true",
    "192, false",
    "193, false",
    "194, true",
    "199, false",
    "255, true"
  })
  void aSafetyCodeIsAFault(int code, boolean fault) throws Exception {
    FollowedChannel channel = start().followedChannel("1");
    report(Map.of("Stat", 3, "RF2", code));
    assertThat(channel.read().fault() != null).isEqualTo(fault);
  }

  @Test
  void rowsKeepTheirSpacingWhenTheTestTimeMovesInStepsOfTwoSeconds() throws Exception {
    FollowedChannel channel = start().followedChannel("1");
    String bookmark = "";
    for (int k = 0; k < 40; k++) {
      rig.nowS += 0.5;
      double trueS = 200 * 86_400 + rig.nowS;
      report(Map.of("Stat", 2, "TestTime", (double) (float) trueS));
      List<FollowedChannel.Row> rows = channel.poll(bookmark);
      assertThat(rows).hasSize(1);
      assertThat(rows.get(0).testTimeS()).isCloseTo(trueS, within(k < 5 ? 1 : 0.5));
      bookmark = rows.get(0).bookmark();
    }
    rig.nowS += 10;
    bookmark = channel.poll(bookmark).get(0).bookmark();
    rig.nowS += 10;
    assertThat(channel.poll(bookmark)).as("a tester that has hung").isEmpty();
  }

  @Test
  void channelsHaveTheNumbersOfTheTestersScreen() throws Exception {
    InstrumentConfig config = rig.config("maccor", false, "98");
    rig.start(config.with("channel_offset", "96"));
    Instrument tester = rig.connect(config);
    assertThat(tester.channelNames()).containsExactly("97", "98");
    tester.channel("98").arm(LIMITS);
    assertThat(rig.sent()).anyMatch(line -> line.contains("\"FClass\":6,\"FNum\":7,\"Chan\":1,"));
    assertThatThrownBy(() -> rig.connect(rig.config("maccor", false, "2")))
        .hasMessageContaining("numbered from 97");
  }
}
