package org.cellrig.drivers.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.drivers.emulator.DrivenContract.LIMITS;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.MemoryRig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Puts a copy of an earlier reply ahead of each reply of a session in turn, in every driver. */
class ReplyOrderTest {
  /** How far back the copy is from. The larger ones reach the same reply of an earlier call. */
  private static final int[] COPIED_FROM = {1, 2, 3, 4, 6, 9};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "arbin",
        "maccor",
        "keithley-2400",
        "keithley-2450",
        "espec",
        "watlow-f4",
        "watlow-f4 rtu",
        "watlow-f4t",
        "watlow-f4t rtu"
      })
  void aCopyOfAnEarlierReplyIsNeverTakenForALaterOne(String driver) throws Exception {
    Copying sound = new Copying(-1, 0);
    assertThat(failedCalls(driver, sound)).isZero();
    for (int at = 1; at < sound.replies.size(); at++) {
      for (int back : COPIED_FROM) {
        assertThat(failedCalls(driver, new Copying(at, back)))
            .as("a copy from %s before reply %s", back, at)
            .isLessThanOrEqualTo(1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "arbin",
        "maccor",
        "keithley-2400",
        "keithley-2450",
        "espec",
        "watlow-f4 rtu",
        "watlow-f4t",
        "watlow-f4t rtu"
      })
  void aLinkThatDoublesEveryReplyStillWorks(String driver) throws Exception {
    Cable doubling =
        (address, request, instrument) -> {
          byte[] reply = instrument.get();
          return List.of(Cable.Arrival.prompt(reply), Cable.Arrival.prompt(reply));
        };
    assertThat(failedCalls(driver, doubling)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"arbin", "maccor", "keithley-2400", "keithley-2450"})
  void aSwitchIsDatedByItsCommandHoweverLateTheReplies(String driver) throws Exception {
    try (MemoryRig rig = new MemoryRig()) {
      Channel channel = rig.start(rig.config(driver, false, "1")).channel("1");
      channel.arm(LIMITS);
      rig.bench
          .network()
          .use((address, request, instrument) -> List.of(new Cable.Arrival(instrument.get(), 1.5)));
      channel.apply(new Setpoint.Current(1, 4.2));
      double fromS = rig.nowS - channel.sinceSwitchS();
      channel.apply(new Setpoint.Rest());
      double flowedS = rig.nowS - channel.sinceSwitchS() - fromS;
      channel.apply(new Setpoint.Current(1, 4.2));
      fromS = rig.nowS - channel.sinceSwitchS();
      channel.off();
      flowedS += rig.nowS - channel.sinceSwitchS() - fromS;
      assertThat(flowedS).isCloseTo(rig.cell("1").deliveredAh() * 3600, within(0.01));
    }
  }

  /** Runs a session, in which each call must give the truth or else say that it could not. */
  private static int failedCalls(String driver, Cable cable) throws Exception {
    try (MemoryRig rig = new MemoryRig()) {
      boolean chamber = driver.matches("espec|watlow.*");
      InstrumentConfig config =
          (chamber ? rig.config(driver.replace(" rtu", ""), false) : rig.config(driver, false, "1"))
              .with("tcp_framing", driver.endsWith("rtu") ? "rtu" : "modbus-tcp");
      Instrument instrument = rig.start(config);
      List<Call> calls =
          chamber ? calls(rig, instrument.chamber()) : calls(rig, instrument.channel("1"));
      rig.bench.network().use(cable);
      int failed = 0;
      for (Call call : calls) {
        rig.nowS += 3;
        try {
          call.run();
        } catch (InstrumentException e) {
          assertThat(e.kind()).as(e.getMessage()).isEqualTo(InstrumentException.Kind.GARBLED);
          failed++;
          call.run();
        }
      }
      return failed;
    }
  }

  private static List<Call> calls(MemoryRig rig, Channel channel) throws InstrumentException {
    channel.arm(LIMITS);
    List<Call> calls = new ArrayList<>();
    for (double currentA : new double[] {1, 0, -0.5}) {
      calls.add(
          () ->
              channel.apply(
                  currentA == 0
                      ? new Setpoint.Rest()
                      : new Setpoint.Current(currentA, currentA > 0 ? 4.2 : 3)));
      Call read =
          () -> {
            double beforeAh = rig.cell("1").deliveredAh();
            Reading reading = channel.read();
            assertThat(reading.currentA()).isCloseTo(currentA, within(0.002));
            assertThat(reading.outputOn()).isEqualTo(currentA != 0);
            if (!Double.isNaN(reading.counterAh())) {
              double afterAh = rig.cell("1").deliveredAh();
              assertThat(reading.counterAh())
                  .isBetween(
                      Math.min(beforeAh, afterAh) - 1e-5, Math.max(beforeAh, afterAh) + 1e-5);
            }
          };
      calls.addAll(List.of(read, read));
    }
    calls.add(
        () -> {
          channel.off();
          assertThat(rig.cell("1").outputOn()).isFalse();
        });
    return calls;
  }

  private static List<Call> calls(MemoryRig rig, Chamber chamber) {
    List<Call> calls = new ArrayList<>();
    for (double setpointC : new double[] {60, 10}) {
      calls.add(() -> chamber.setTemperature(setpointC));
      calls.add(
          () -> {
            rig.nowS += 60;
            Chamber.State state = chamber.read();
            assertThat(state.temperatureC())
                .isCloseTo(rig.bench.cells().chamber("dut").read().temperatureC(), within(0.5));
            assertThat(state.setpointC()).isEqualTo(setpointC);
            assertThat(state.alarm()).isNull();
          });
    }
    return calls;
  }

  private interface Call {
    void run() throws InstrumentException;
  }

  /**
   * Sends a copy at once, and the true reply half a second later, with those behind it in order.
   */
  private static final class Copying implements Cable {
    final List<byte[]> replies = new ArrayList<>();
    private final int at;
    private final int back;

    Copying(int at, int back) {
      this.at = at;
      this.back = back;
    }

    @Override
    public List<Arrival> carry(String address, byte[] request, Supplier<byte[]> instrument) {
      byte[] reply = instrument.get();
      if (!address.endsWith(":1")) {
        return List.of(Arrival.prompt(reply));
      }
      int number = replies.size();
      replies.add(reply);
      if (number == at && back <= at) {
        return List.of(Arrival.prompt(replies.get(at - back)), new Arrival(reply, 0.5));
      }
      return List.of(
          new Arrival(reply, at >= 0 && number > at && number < at + 40 ? 0.5 : LATENCY_S));
    }
  }
}
