package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellrig.store.Entry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two cells share a chamber: a checkup at 30 degC, one cycle at 40 degC, and a checkup again. */
class ChamberTest extends HostedTest {
  @BeforeEach
  void startTwoCells() {
    start(
        """
        cells: {A: a, B: b}
        aging: {temperature: 40 degC, soak: 10 minutes, steps: [Charge at C/10 for 1 hour]}
        checkup:
          every: 1 cycle
          temperature: 30 degC
          soak: 10 minutes
          tests: [{steps: [Discharge at C/10 for 1 hour]}]
        end: {cycles: 1}
        """);
  }

  private double airC() {
    return host.world.airC();
  }

  @Test
  void aTestStartsOnlyAfterItsSoak() {
    host.runUntil(() -> airC() >= 28.05, 3600);
    host.runFor(580);
    assertThat(channel.truth().deliveredAh()).isZero();

    await("A", "running", 60);
  }

  @Test
  void aCellWaitsAtRestForASlowerOne() {
    await("B", "running", 3600);
    host.send(Steering.Command.PAUSE, "B");
    host.runFor(1200);
    host.send(Steering.Command.RESUME, "B");
    host.runFor(3000);

    assertThat(host.status("A").detail()).contains("to be free for 40 degC");
    assertThat(currentA("A")).isZero();
    assertThat(host.world.setpointC()).isEqualTo(30);
    host.runFor(700);
    assertThat(host.world.setpointC()).isEqualTo(40);
    host.finish();
    assertThat(host.world.setpointC()).isEqualTo(25);
  }

  @Test
  void aCellThatTripsBlocksNobodyAndSoaksAgainWhenCleared() {
    await("B", "running", 3600);
    host.world.channels.get("B").voltageGain = 2;
    host.runUntil(() -> currentA("A") > 0, 3 * 3600);
    assertThat(host.is("B", "tripped")).isTrue();
    assertThat(currentA("A")).isPositive();

    host.world.channels.get("B").voltageGain = 1;
    host.send(Steering.Command.CLEAR_TRIP_AND_RESUME, "B");
    await("B", "running", 3 * 3600);
    assertThat(airC()).isBetween(28.0, 32.0);
    host.finish();
  }

  @Test
  void aCellLeftPausedGivesUpItsTurn() {
    await("B", "running", 3600);
    host.send(Steering.Command.PAUSE, "B");

    await("A", "finished", 8 * 3600);
  }

  @Test
  void aDriftHoldsTheCellsUntilItIsOver() {
    await("B", "running", 3600);
    host.world.stickChamberAt(20);
    await("A", "holding", 600);
    host.runFor(600);
    assertThat(currentA("A")).isZero();
    assertThat(currentA("B")).isZero();

    host.world.stickChamberAt(Double.NaN);
    await("A", "running", 900);
    assertThat(airC()).isGreaterThan(28);
  }

  @Test
  void aChamberThatDoesNotAnswerHoldsItsCells() {
    await("B", "running", 3600);
    host.world.chamberUnreachable = true;

    await("B", "holding", 70);
    host.runFor(5);
    assertThat(messages(Entry.Level.ALARM))
        .anyMatch(message -> message.contains("not under control"));
  }

  @Test
  void oneOverheatedCellTripsThemAllAndKeepsTheChamberSafeUntilCleared() {
    await("B", "running", 3600);
    channel.heatFromS = host.world.nowS();
    await("B", "tripped", 400);
    assertThat(host.status("B").detail()).contains("cell A has overheated");
    assertThat(host.world.setpointC()).isEqualTo(25);

    channel.heatFromS = Double.NaN;
    host.send(Steering.Command.CLEAR_TRIP_AND_RESUME, "B");
    host.runFor(3600);
    assertThat(host.is("B", "holding")).isTrue();
    assertThat(host.world.setpointC()).isEqualTo(25);
    host.send(Steering.Command.CLEAR_TRIP_AND_RESUME, "A");
    host.finish();
    assertThat(host.is("B", "finished")).isTrue();
  }

  @Test
  void aChamberPastItsLimitTripsItsCells() {
    await("B", "running", 3600);
    host.world.stickChamberAt(80);

    await("A", "tripped", 1800);
    assertThat(host.status("A").detail()).contains("outside its limits");
  }
}
