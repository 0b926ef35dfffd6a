package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;

class ResumeTest extends HostedTest {
  private static final String LOOP =
      "{repeat: {times: 3, steps: [Discharge at 1C for 0.5 Ah, Rest for 60 s]}}";

  private void crashFor(double downS) {
    host.commit();
    host.crash();
    host.world.advanceTo(host.world.nowS() + downS);
    host.boot(campaign);
  }

  @Test
  void goesOnAtTheSameStepAndPassWithTheChargeAlreadyMoved() {
    startSteps(LOOP);
    host.runFor(500);
    crashFor(30);
    host.finish();

    assertThat(channel.truth().deliveredAh()).isCloseTo(-1.5, within(1e-3));
    assertThat(steps(1))
        .extracting(StoredStep::endReason)
        .containsExactly("charge", "time", "charge", "time", "charge", "time");
    try (StudyReader reader = host.reader()) {
      assertThat(reader.gaps())
          .singleElement()
          .satisfies(gap -> assertThat(gap.endS() - gap.startS()).isCloseTo(30.5, within(1.0)));
      assertThat(reader.samples(1, 0, 10_000)).filteredOn(Sample::afterGap).hasSize(1);
      assertThat(reader.recordings()).extracting(StoredRecording::spoiled).containsOnlyNulls();
    }
  }

  @Test
  void whatFlowedUnseenIsNotGivenAgain() {
    prepare("cells: {A: a}\n" + Campaigns.checkup("Discharge at C/2 for 0.5 Ah"));
    channel.hasCounter = false;
    host.boot(campaign).runFor(100);
    crashFor(300);
    host.finish();
    assertThat(channel.truth().deliveredAh()).isCloseTo(-0.5, within(2e-3));
    assertThat(messages(Entry.Level.WARNING))
        .anyMatch(it -> it.contains("not begin from a known state"));
  }

  @Test
  void withoutACounterTheGapIsNotIntegratedAndTheTestIsRunAgain() {
    prepare("cells: {A: a}\n" + Campaigns.checkup("Discharge at C/2 until 3.5 V"));
    channel.hasCounter = false;
    host.boot(campaign).runFor(100);
    crashFor(30);
    host.finish();
    assertThat(steps(1).get(0).chargeAh()).isCloseTo(-2.5 * 100 / 3600, within(1e-3));
    assertThat(steps(2).get(0).endReason()).isEqualTo("voltage");
    assertThat(messages(Entry.Level.WARNING))
        .anyMatch(message -> message.endsWith("kept out of fits and run again."));
    try (StudyReader reader = host.reader()) {
      assertThat(reader.recordingsOf("A", 0)).extracting(StoredRecording::id).containsExactly(2L);
    }
  }

  @Test
  void aTestSpoiledAgainAndAgainIsFinishedButKeptOutOfFits() {
    startSteps("Discharge at C/10 until 3.5 V");
    for (int crash = 0; crash < 3; crash++) {
      host.runFor(60);
      crashFor(120);
    }
    host.finish();

    assertThat(messages(Entry.Level.WARNING))
        .anyMatch(message -> message.endsWith("is not run again."));
    try (StudyReader reader = host.reader()) {
      assertThat(reader.recordingsOf("A", 0)).isEmpty();
    }
  }

  @Test
  void aWallClockSetBackDoesNotHideAGap() {
    startSteps("Discharge at C/2 for 1 Ah");
    host.runFor(100);
    host.commit();
    host.crash();
    host.world.advanceTo(400);
    host.pc.wallSkewS = -3600;
    host.boot(campaign).runFor(5);

    assertThat(messages(Entry.Level.WARNING))
        .anyMatch(message -> message.contains("is spoiled by a gap"));
  }

  @Test
  void anInterruptionLeavesTheOutputOffAndSpoilsNothing() {
    startSteps(LOOP);
    host.runFor(500);
    assertThat(host.leave()).isTrue();
    assertThat(channel.truth().outputOn()).isFalse();
    crashFor(7200);
    host.finish();

    assertThat(channel.truth().deliveredAh()).isCloseTo(-1.5, within(1e-3));
    assertThat(steps(1).get(2).endReason()).isEqualTo("interrupted");
    assertThat(messages(Entry.Level.WARNING)).noneMatch(message -> message.contains("spoiled"));
  }

  @Test
  void aLostLinkIsFoundAgainAndTheWatchdogsStopIsMadeUpFor() {
    prepare("cells: {A: a}\n" + Campaigns.checkup("Discharge at 1C for 0.5 Ah"));
    channel.hasWatchdog = true;
    host.boot(campaign).runFor(100);
    host.world.cyclerUnreachable = true;
    host.runFor(40);
    assertThat(currentA("A")).isZero();
    host.world.cyclerUnreachable = false;
    host.finish();

    assertThat(channel.truth().deliveredAh()).isCloseTo(-0.5, within(1e-3));
  }

  @Test
  void anEditedProtocolStartsAgain() {
    startSteps(LOOP);
    host.runFor(500);
    campaign = Campaigns.ofSteps(dir, "Rest for 5 s");
    crashFor(1);
    host.finish();

    assertThat(steps(2)).extracting(StoredStep::instruction).containsExactly("Rest for 5 s");
    assertThat(currentA("A")).isZero();
  }

  @Test
  void aPauseAndAStopKeepTheirPlace() {
    startSteps("Discharge at 1C for 6 minutes");
    host.runFor(100);
    host.send(Steering.Command.PAUSE, "A");
    assertThat(currentA("A")).isZero();
    host.runFor(1000);
    host.send(Steering.Command.RESUME, "A");
    host.runFor(100);
    host.send(Steering.Command.STOP, "A");
    assertThat(host.allAtRest()).isTrue();
    crashFor(1000);
    host.runFor(100);
    assertThat(channel.truth().outputOn()).isFalse();
    host.send(Steering.Command.RESUME, "A");
    host.finish();

    assertThat(channel.truth().deliveredAh()).isCloseTo(-0.5, within(1e-3));
    assertThat(steps(1))
        .extracting(StoredStep::endReason)
        .containsExactly("paused", "resumed", "stopped", "time");
  }

  @Test
  void aStoppedCellsChannelIsLeftAloneByLaterRuns() {
    startSteps("Discharge at 1C for 6 minutes");
    host.runFor(100);
    host.send(Steering.Command.STOP, "A");
    int exchanges = channel.offs + channel.reads;
    crashFor(100);
    host.finish();

    assertThat(channel.offs + channel.reads).isEqualTo(exchanges);
  }

  @Test
  void anEditedTemperatureStartsTheTestAgainAtThatTemperature() {
    String body =
        "cells: {A: a}\ncheckup: {temperature: %d degC, soak: 1 s, tests: [{steps: [Rest for 1 hour]}]}\n";
    start(body.formatted(25));
    host.runFor(100);
    campaign = Campaigns.of(dir, body.formatted(35));
    crashFor(1);
    host.runFor(10);

    assertThat(host.world.setpointC()).isEqualTo(35);
  }

  @Test
  void aGapUnderASmallCurrentIsNoRest() {
    startSteps("Discharge at C/150 for 2 hours");
    host.runFor(100);
    crashFor(600);
    host.runFor(5);

    assertThat(messages(Entry.Level.WARNING))
        .noneMatch(message -> message.contains("at rest"))
        .anyMatch(message -> message.contains("is spoiled by a gap"));
  }

  @Test
  void theCounterIsAskedAboutAGapBeforeArmingResetsIt() {
    prepare("cells: {A: a}\n" + Campaigns.checkup("Discharge at 1C for 0.5 Ah"));
    channel.hasWatchdog = true;
    channel.armingResetsCounter = true;
    host.boot(campaign).runFor(100);
    crashFor(40);
    host.finish();

    assertThat(channel.truth().deliveredAh()).isCloseTo(-0.5, within(1e-3));
  }
}
