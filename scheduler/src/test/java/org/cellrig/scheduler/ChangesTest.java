package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.cellrig.drivers.Setpoint;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A campaign changes while A discharges in one long step. */
class ChangesTest extends HostedTest {
  private static final String BODY =
      """
      checkup: {every: 3 cycles, tests: [{name: brief, steps: [Rest for 10 s]}]}
      end: {checkups: 2}
      groups:
        steady: {cells: {A: a}, aging: {steps: [Discharge at C/20 for 2 hours]}}
        %s
      """;
  private static final String OTHER =
      "other: {cells: {B: b}, aging: {steps: [Charge at C/2 for 100 s, Rest for 100 s]}}";

  @BeforeEach
  void startTwoGroups() {
    start(BODY.formatted(OTHER));
    host.runFor(60);
  }

  private List<Change> apply(String other) {
    campaign = Campaigns.of(dir, BODY.formatted(other));
    return host.apply(campaign);
  }

  private List<String> recordingsOf(String cell) {
    try (StudyReader reader = host.reader()) {
      return reader.recordings().stream()
          .filter(it -> it.cell().equals(cell))
          .map(StoredRecording::name)
          .toList();
    }
  }

  private void assertAIsUntouched() {
    host.runFor(30);
    assertThat(steps(3))
        .singleElement()
        .extracting(StoredStep::instruction)
        .isEqualTo("Discharge at C/20 for 2 hours");
    assertThat(currentA("A")).isNegative();
    assertThat(channel.applied).isEqualTo(2);
    try (StudyReader reader = host.reader()) {
      assertThat(reader.gaps()).noneMatch(gap -> gap.recording() == 3);
    }
  }

  @Test
  void aCellIsAdded() {
    assertThat(apply(OTHER.replace("B: b", "B: b, C: {channel: c, serial: 7}")))
        .extracting(Change::kind)
        .containsExactly(Change.Kind.ADD_CELL);
    assertAIsUntouched();
    assertThat(host.world.on("3").truth().currentA()).isPositive();
    try (StudyReader reader = host.reader()) {
      assertThat(reader.changes())
          .extracting(Entry.Change::cell, Entry.Change::user)
          .containsExactly(tuple("C", "tester"));
    }
  }

  @Test
  void aRemovedCellIsOffAndItsChannelFreeForAnother() {
    apply("");
    assertThat(host.world.on("2").truth().outputOn()).isFalse();
    apply(OTHER.replace("B: b", "D: b"));
    assertAIsUntouched();
    try (StudyReader reader = host.reader()) {
      assertThat(reader.cellStatuses())
          .extracting(Entry.CellStatus::state)
          .containsExactly("running", "removed", "running");
    }
  }

  @Test
  void aMovedCellWaitsWithAnEmptyHolderAndThenGoesOnInItsStep() {
    FaultyChannel target = host.world.on("3");
    target.voltageGain = 0;
    apply(OTHER.replace("B: b", "B: c"));
    assertAIsUntouched();
    assertThat(host.world.on("2").truth().outputOn()).isFalse();
    assertThat(host.status("B").detail()).contains("to put it on channel c");
    target.voltageGain = 1;
    host.send(Steering.Command.RESUME, "B");
    host.runFor(100);
    assertThat(target.truth().deliveredAh() + currentAh("2"))
        .isCloseTo(2.5 * 100 / 3600, within(1e-3));
  }

  private double currentAh(String channel) {
    return host.world.on(channel).truth().deliveredAh();
  }

  @Test
  void aWiderLimitIsSpelledOutAndATighterOneTrips() {
    String limit = OTHER.replace("aging:", "cell_type: {trip_limits: {max_voltage: %s V}}, aging:");
    assertThat(apply(limit.formatted("4.4")))
        .singleElement()
        .extracting(Change::what)
        .asString()
        .startsWith("WIDENS the trip limit max_voltage from 4.25 V to 4.4 V");
    host.runFor(120);
    host.world.on("2").voltageGain = 4.35 / host.world.on("2").truth().voltageV();
    host.runFor(2);
    assertThat(host.is("B", "running")).isTrue();
    apply(limit.formatted("4.3"));
    await("B", "tripped", 2);
    assertAIsUntouched();
  }

  @Test
  void aChannelThatIsInUseRefusesTheWholeChange() {
    World.surely(() -> host.world.on("3").apply(new Setpoint.Current(1, 4.2)));
    Map<String, String> before = campaign.sources();
    assertThatThrownBy(() -> apply(OTHER.replace("B: b", "C: c")))
        .hasMessageContaining("already carries");
    assertThat(host.study().lastRun().orElseThrow().sources()).isEqualTo(before);
    assertThat(currentA("B")).isPositive();
    assertAIsUntouched();
  }

  @Test
  void aKillRightAfterTheCommitLeavesTheNewPlanWhole() {
    host.commit();
    host.tamper = entries -> entries.stream().filter(Entry.Event.class::isInstance).toList();
    apply(OTHER.replace("B: b", "C: c"));
    host.crash();
    host.tamper = UnaryOperator.identity();
    host.run.start(campaign, dir.resolve("campaign.yaml"), false);
    host.runFor(30);
    try (StudyReader reader = host.reader()) {
      assertThat(reader.cellStatuses())
          .extracting(Entry.CellStatus::state)
          .containsExactly("running", "removed", "running");
    }
  }

  @Test
  void aFinishedCellGoesOnWhenItsEndIsMoved() {
    await("B", "finished", 1000);
    host.runFor(10);
    host.commit();
    apply(OTHER.replace("aging:", "end: {checkups: 3}, aging:"));
    await("B", "running", 10);
    await("B", "finished", 1000);
    assertThat(recordingsOf("B")).filteredOn("brief"::equals).hasSize(3);
    assertAIsUntouched();
  }

  @Test
  void aStepIsSkippedATestIsRunAndACheckupIsBroughtForward() throws IOException {
    Files.writeString(dir.resolve("mine.yaml"), "steps: [Discharge at 1C for 30 s]");
    Files.writeString(dir.resolve("hard.yaml"), "steps: [Discharge at 5C for 30 s]");
    assertThatThrownBy(() -> host.run.order(Order.Kind.TEST, "B", "hard"))
        .hasMessageContaining("max_discharge_current");
    assertThat(host.run.order(Order.Kind.SKIP, "B", "").done()).isTrue();
    assertThat(host.run.order(Order.Kind.TEST, "B", "mine").message()).contains("after cycle 1");
    assertThat(host.run.order(Order.Kind.CHECKUP, "B", "").done()).isTrue();
    assertAIsUntouched();
    Files.delete(dir.resolve("mine.yaml"));
    host.boot(campaign);
    await("B", "finished", 300);
    assertThat(steps(4)).extracting(StoredStep::endReason).containsExactly("skipped", "time");
    assertThat(recordingsOf("B")).startsWith("brief", "aging", "mine", "brief");
  }

  @Test
  void resumingAllLeavesACellThatWasStoppedByName() {
    host.send(Steering.Command.STOP, "B");
    host.send(Steering.Command.PAUSE, null);
    assertThat(host.send(Steering.Command.RESUME, null).message())
        .contains("A is resumed", "B stays stopped");
    host.runFor(10);
    assertThat(currentA("B")).isZero();
    host.send(Steering.Command.STOP, null);
    host.send(Steering.Command.RESUME, null);
    await("A", "running", 5);
  }
}
