package org.cellrig.drivers.arbin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellrig.drivers.emulator.DrivenContract.LIMITS;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.emulator.MemoryRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The statuses of Arbin's CTI protocol document. */
class ArbinStatesTest {
  private final MemoryRig rig = new MemoryRig();

  @AfterEach
  void close() {
    rig.close();
  }

  private Instrument start() throws Exception {
    return rig.start(rig.config("arbin", false, "1"));
  }

  private void report(int status) {
    rig.rewrite(
        (request, reply) ->
            CtiFaults.isChannelInfo(reply)
                ? CtiFaults.sealed(CtiFaults.fields(reply).putShort(28, (short) status))
                : reply);
    rig.trace.clear();
  }

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x0F, 0x10, 0x13, 0x14})
  void aChannelWithoutATestIsOff(int status) throws Exception {
    Instrument cycler = start();
    report(status);
    assertThat(cycler.channel("1").read().outputOn()).isFalse();
    assertThat(cycler.followedChannel("1").poll("")).isEmpty();
    cycler.channel("1").off();
  }

  @ParameterizedTest
  @ValueSource(ints = {0x07, 0x0D, 0x1F, 0x77})
  void anUnknownStatusIsBusyEvenUnderOurSchedulesName(int status) throws Exception {
    Instrument cycler = start();
    cycler.channel("1").arm(LIMITS);
    cycler.channel("1").off();
    report(status);
    assertThat(cycler.channel("1").read().outputOn()).isTrue();
    assertThatThrownBy(() -> cycler.channel("1").arm(LIMITS)).hasMessageContaining("is busy");
    assertThatThrownBy(cycler.channel("1")::off).hasMessageContaining("is busy");
    assertThatThrownBy(() -> cycler.followedChannel("1").start("A.sdx", "a"))
        .hasMessageContaining("is busy");
    assertThat(rig.sent()).allMatch(line -> line.contains("03 00 ab ee"));
  }

  @Test
  void somebodysUnsafeTestIsNotStartedOver() throws Exception {
    Instrument cycler = start();
    cycler.followedChannel("1").start("Theirs.sdx", "theirs");
    report(0x08);
    cycler.channel("1").off();
    assertThatThrownBy(() -> cycler.channel("1").arm(LIMITS)).hasMessageContaining("has a fault");
  }

  @Test
  void anAssignmentCarriesTheCellsCapacity() throws Exception {
    Instrument cycler = rig.start(rig.config("arbin", false, "1", "2"));
    List<Float> capacitiesAh = new ArrayList<>();
    rig.intercept(
        request -> {
          if (request.length == 671) {
            capacitiesAh.add(CtiFaults.fields(request).getFloat(425));
          }
          return null;
        });
    cycler.followedChannel("1").start("Coin.sdu", "a", 0.0045, LIMITS);
    cycler.channel("2").arm(LIMITS, 2.5);
    assertThat(capacitiesAh).containsExactly(0.0045f, 2.5f);
  }
}
