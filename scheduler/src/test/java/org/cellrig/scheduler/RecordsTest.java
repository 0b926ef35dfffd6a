package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is stored is what happened, whatever the clocks, the database and the people do. */
class RecordsTest extends HostedTest {
  private void restartAfter(double downS) {
    host.commit();
    host.crash();
    host.world.advanceTo(host.world.nowS() + downS);
    host.boot(campaign).runFor(5);
  }

  private List<Entry.Gap> gaps() {
    try (StudyReader reader = host.reader()) {
      return reader.gaps();
    }
  }

  @Test
  void aHotCellIsLoggedUntilItHasBeenCoolForTenMinutes() {
    startSteps("Discharge at C/10 for 2 hours");
    channel.heatFromS = 10;
    await("A", "tripped", 600);
    assertThat(host.runUntil(host::allAtRest, 7200)).isFalse();
    channel.heatFromS = Double.NaN;
    double cooledS = host.world.nowS();
    host.runUntil(host::allAtRest, 7200);
    assertThat(host.world.nowS() - cooledS).isBetween(598.0, 603.0);
    host.commit();
    assertThat(host.committed.get(host.committed.size() - 1).logged().sample().timeS())
        .isGreaterThan(cooledS + 560);
  }

  @Test
  void aTripShowsUntilItIsClearedAlsoAfterAStop() {
    startSteps("Discharge at C/10 for 2 hours");
    host.runFor(60);
    channel.voltageGain = 2;
    await("A", "tripped", 5);
    channel.voltageGain = 1;
    host.send(Steering.Command.STOP, "A");
    assertThat(host.allAtRest() && host.is("A", "tripped")).isTrue();
    host.runFor(100);
    host.send(Steering.Command.CLEAR_TRIP_AND_RESUME, "A");
    host.runFor(1);
    assertThat(gaps()).extracting(Entry.Gap::cause).containsExactly("the cell was stopped");
  }

  @ParameterizedTest
  @CsvSource({
    "Rest for 1 hour, 0.3",
    "Charge at 1C for 1 hour, 0.3",
    "Charge at 1C for 1 hour, -0.3",
    "Discharge at 1C for 1 hour, -0.3"
  })
  void aCellThatComesBackAtAnotherVoltageWaitsForAPerson(String step, double shiftV) {
    startSteps("Rest for 10 s", step);
    host.runFor(100);
    host.leave();
    host.world.advanceTo(host.world.nowS() + 3600);
    channel.voltageGain = 1 + shiftV / channel.truth().voltageV();
    double deliveredAh = channel.truth().deliveredAh();
    restartAfter(1);
    assertThat(host.send(Steering.Command.RESUME, null).done()).isFalse();
    restartAfter(1);
    assertThat(host.status("A").detail()).startsWith("for a person to confirm");
    assertThat(channel.truth().deliveredAh()).isEqualTo(deliveredAh);
    host.send(Steering.Command.RESUME, "A");
    await("A", "running", 5);
  }

  @Test
  void aLooseLeadIsNotTakenForTheCellsVoltage() {
    startSteps("Rest for 2 hours");
    host.runFor(60);
    channel.voltageGain = 0;
    await("A", "tripped", 5);
    host.leave();
    channel.voltageGain = 1;
    host.decide(Steering.Command.CLEAR_TRIP_AND_RESUME, "A");
    host.crash();
    host.world.advanceTo(host.world.nowS() + 600);
    host.boot(campaign).runFor(5);
    assertThat(host.is("A", "running")).isTrue();
  }

  /** However far it relaxes, and wherever in a cycle it is left. */
  @ParameterizedTest
  @ValueSource(ints = {100, 700, 900, 1000, 1500, 2500, 4000, 4800})
  void theSameCellIsNotDoubted(int leftAtS) {
    startSteps("Discharge at 2C until empty", "Charge CC-CV at 1C until full", "Rest for 2 hours");
    host.runFor(leftAtS);
    host.leave();
    restartAfter(86_400);
    assertThat(messages(Entry.Level.ALARM)).isEmpty();
  }

  @Test
  void theTestUnderWayGoesOnWhenAnEarlierOneIsTakenOut() {
    String body =
        "cells: {A: a}\ncheckup: {tests: [%s{steps: [Rest for 100 s, Rest for 2 s]}, {steps: [Rest for 3 s]}]}\n";
    start(body.formatted("{steps: [Rest for 10 s]}, "));
    host.runFor(50);
    campaign = Campaigns.of(dir, body.formatted(""));
    restartAfter(1);
    host.finish();
    assertThat(steps(2))
        .extracting(StoredStep::instruction)
        .containsExactly("Rest for 100 s", "Rest for 2 s");
    assertThat(steps(3)).extracting(StoredStep::instruction).containsExactly("Rest for 3 s");
  }

  @Test
  void aCommentOrARespellingIsNoChange() {
    startSteps("Discharge at 1C for 6 minutes");
    host.runFor(50);
    host.commit();
    host.crash();
    host.run.start(
        Campaigns.ofSteps(dir, "Discharge at 5 A for 360 s  # the same"),
        dir.resolve("campaign.yaml"),
        false);
    host.runFor(400);
    assertThat(channel.truth().deliveredAh()).isCloseTo(-0.5, within(2e-3));
  }

  @Test
  void aClockThatIsSetBackShortensNoGap() {
    startSteps("Rest for 1 hour");
    host.runFor(100);
    host.commit();
    host.crash();
    host.pc.wallSkewS = -153;
    restartAfter(180);
    assertThat(gaps().get(0).endS() - gaps().get(0).startS()).isBetween(180.0, 182.0);
    assertThat(messages(Entry.Level.WARNING))
        .anyMatch(it -> it.contains("clock has been set back"));
  }

  @Test
  void aSuspendLeavesAGapAndAJumpOfTheClockDoesNot() {
    startSteps("Rest for 1 hour");
    host.runFor(100);
    host.pc.wallSkewS = 5000;
    host.runFor(10);
    assertThat(gaps()).isEmpty();
    host.pc.suspend(600);
    host.runFor(10);
    assertThat(gaps().get(0).endS() - gaps().get(0).startS()).isBetween(600.0, 602.0);
    assertThat(messages(Entry.Level.WARNING))
        .anyMatch(it -> it.contains("set forward"))
        .anyMatch(it -> it.contains("suspended for 10 min"));
  }

  @Test
  void aStepWhoseEndIsAlreadyMetGivesNoCurrent() {
    startSteps("Discharge at 1C until 3.9 V", "Charge at 1C until 3.5 V", "Rest for 1 s");
    host.finish();
    assertThat(channel.truth().deliveredAh()).isZero();
    assertThat(steps(1))
        .extracting(StoredStep::endReason)
        .containsExactly("already met: voltage", "already met: voltage", "time");
  }

  @Test
  void aSmallerCurrentRunsOnToTheSameCutOff() {
    startSteps("Discharge at 2C until empty", "Discharge at C/10 until empty");
    host.finish();
    assertThat(steps(1).get(1).chargeAh()).isLessThan(-0.05);
  }

  @Test
  void anEntryThatIsAlwaysRefusedIsNamedAndHoldsNobody() {
    startSteps("Discharge at 1C for 10 minutes");
    host.run
        .active
        .journal()
        .add(
            List.of(new Entry.SampleLogged(999, 5, new Sample(0, 3, 0, 25, 25, 0, 1, false))),
            Map.of(),
            true);
    assertThat(messages(Entry.Level.ALARM))
        .singleElement()
        .asString()
        .contains("refuses an entry", "999");
    host.runFor(10);
    assertThat(currentA("A")).isNegative();
  }

  @Test
  void cellsHoldWhenNothingIsCommittedForWhateverCause() {
    startSteps("Discharge at 1C for 10 minutes");
    host.run.active.journal().note(Entry.Level.INFO, "waits for a commit that never comes");
    for (int second = 0; second < 35; second++) {
      host.runFor(1);
      host.run.loop.keepHouse();
    }
    assertThat(currentA("A")).isZero();
    host.commit();
    await("A", "running", 5);
  }
}
