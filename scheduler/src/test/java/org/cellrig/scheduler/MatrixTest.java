package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.cellrig.scheduler.internal.driven.DrivenCell;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;

/** Cells with different plans in one chamber. */
class MatrixTest extends HostedTest {
  private static final String CHECKUP =
      """
      logging: {sample_period: 5 s}
      checkup: {every: %s, temperature: 25 degC, soak: 1 s, tests: [{steps: [Discharge at 1C for 1 minute]}]}
      """;

  private List<StoredStep> stepsOf(String cell, String recording) {
    try (StudyReader reader = host.reader()) {
      return reader.recordings().stream()
          .filter(it -> it.cell().equals(cell) && it.name().equals(recording))
          .flatMap(it -> reader.steps(it.id()).stream())
          .toList();
    }
  }

  @Test
  void aGroupThatNeverLeavesOneTemperatureStarvesNoOther() {
    start(
        CHECKUP.formatted("1 cycle")
            + """
        aging: {soak: 1 s, steps: [Rest for 2 hours]}
        groups:
          cool: {cells: {A: a}, aging: {temperature: 25 degC}, end: {checkups: 50}}
          warm: {cells: {B: b}, aging: {temperature: 40 degC}, end: {checkups: 3}}
        """);
    await("B", "finished", 16 * 3600);
    assertThat(host.run.cell("A").parts.progress().checkups()).isBetween(2, 4);
    assertThat(host.committed)
        .filteredOn(it -> it.cell().equals("A") && it.logged().sample().currentA() < -1)
        .isNotEmpty()
        .allMatch(it -> it.logged().sample().chamberC() < 27.1);
  }

  @Test
  void aStoredCellGivesWayIsRecordedAsAwayAndHasItsSocRestored() {
    start(
        CHECKUP.formatted("1 cycle or 10 hours")
            + """
        end: {checkups: 3}
        groups:
          stored: {cells: {A: a}, aging: {store_at: 60% SOC, temperature: 40 degC}}
          cycled: {cells: {B: b}, aging: {temperature: 30 degC, soak: 1 s, steps: [Rest for 3 hours]}}
        """);
    host.finish();
    List<StoredStep> storage = stepsOf("A", "storage");
    assertThat(storage.stream().mapToDouble(step -> step.endS() - step.startS()).sum())
        .isCloseTo(20 * 3600, within(20.0));
    double awayS =
        storage.stream()
            .filter(step -> step.instruction().contains("away from 40 degC"))
            .mapToDouble(step -> step.endS() - step.startS())
            .sum();
    assertThat(awayS)
        .isBetween(3 * 3600.0, 10 * 3600.0)
        .isCloseTo(((DrivenCell) host.run.cell("A")).storedAwayS(), within(20.0));
    assertThat(stepsOf("A", "set SOC"))
        .filteredOn(step -> step.endReason().equals("soc"))
        .hasSize(2)
        .allSatisfy(step -> assertThat(step.chargeAh()).isCloseTo(-2, within(0.01)));
    assertThat(host.run.cell("A").parts.progress().cycle()).isZero();
  }

  @Test
  void aStoredCellHasItsSocSetBeforeTheChamberGoesToOthers() {
    start(
        CHECKUP.formatted("1 cycle or 30 hours")
            + """
        end: {checkups: 2}
        groups:
          cycled: {cells: {A: a}, aging: {temperature: 40 degC, steps: [Rest for 20 hours]}}
          stored: {cells: {B: b}, aging: {store_at: 60% SOC, temperature: 40 degC}}
        """);
    host.runUntil(() -> host.world.setpointC() == 40, 86_400);
    assertThat(host.status("B").soc()).isCloseTo(0.6, within(0.01));
  }

  @Test
  void aWindowWhoseChargeFallsShortDoesNotWalkDownToEmpty() {
    start(
        CHECKUP.formatted("200 cycles")
            + """
        cells: {A: a}
        end: {cycles: 200}
        aging:
          before: [Charge CC-CV at 1C until full, Discharge at 1C until 90% SOC]
          steps: [Discharge at 2C for 10% SOC, Charge at 1.8C for 10% SOC]
        """);
    host.finish();
    List<StoredStep> cycles = stepsOf("A", "aging");
    assertThat(cycles).anyMatch(step -> step.endReason().endsWith("cut-off"));
    assertThat(cycles.stream().mapToDouble(StoredStep::chargeAh).sum()).isBetween(-1.5, 0.01);
    assertThat(cycles)
        .filteredOn(step -> step.chargeAh() < 0)
        .allMatch(step -> step.endReason().equals("soc"));
  }

  @Test
  void aWindowStaysWhereItBeganOverHundredsOfCycles() {
    start(
        CHECKUP.formatted("300 cycles")
            + """
        cells: {A: a}
        end: {cycles: 300}
        aging:
          before: [Charge CC-CV at 1C until full, Discharge at 1C until 50% SOC]
          steps: [Discharge at 2C for 5% SOC, Charge at 1C for 5% SOC]
        """);
    host.finish();
    assertThat(stepsOf("A", "before aging")).hasSize(2);
    assertThat(stepsOf("A", "aging").stream().mapToDouble(StoredStep::chargeAh).sum())
        .isCloseTo(0, within(1e-3));
  }

  @Test
  void aCheckupIsDueByThroughput() {
    start(
        CHECKUP.formatted("100 cycles or 1 equivalent cycle")
            + "cells: {A: a}\nend: {checkups: 2}\naging: {steps: [Discharge at 1C for 1.1 Ah, Charge at 1C for 1.1 Ah]}\n");
    host.finish();
    assertThat(host.run.cell("A").parts.progress().cycle()).isEqualTo(5);
  }

  @Test
  void aStepWaitsForAPersonGuardedAndThroughARestart() {
    startSteps("Wait for a person to weigh the cell", "Discharge at 1C for 1 minute");
    host.runFor(7200);
    host.commit();
    host.boot(campaign).runFor(60);
    assertThat(host.status("A").detail()).isEqualTo("for a person to weigh the cell");
    assertThat(channel.truth().deliveredAh()).isZero();
    channel.voltageGain = 2;
    await("A", "tripped", 5);
    channel.voltageGain = 1;
    host.send(Steering.Command.CLEAR_TRIP_AND_RESUME, "A");
    host.finish();
    assertThat(channel.truth().deliveredAh()).isCloseTo(-5 / 60.0, within(1e-3));
  }

  @Test
  void theTimeLeftIncludesTheCheckups() {
    start(
        CHECKUP.formatted("5 cycles").replace("Discharge at 1C for 1 minute", "Rest for 10 hours")
            + "cells: {A: a}\nend: {cycles: 15}\naging: {temperature: 35 degC, steps: [Rest for 1 hour]}\n");
    host.runUntil(() -> host.run.cell("A").parts.progress().cycle() == 2, 86_400);
    host.commit();
    double expectedS = host.world.nowS() + host.run.cell("A").lastStatus().timeLeftS();
    host.finish();
    assertThat(expectedS).isCloseTo(host.world.nowS(), withinPercentage(5));
  }
}
