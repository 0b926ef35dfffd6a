package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellrig.store.Entry;
import org.cellrig.store.StoredStep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SafetyTest extends HostedTest {
  private void assertTripped(String cause, double withinS) {
    await("A", "tripped", withinS);
    assertThat(host.status("A").detail()).contains(cause);
    assertThat(channel.truth().outputOn()).isFalse();
    assertThat(messages(Entry.Level.ALARM)).anyMatch(message -> message.contains(cause));
  }

  @ParameterizedTest
  @CsvSource({"-1, wrong way round", "0.01, missing"})
  void aReversedOrMissingCellNeverGetsCurrent(double voltageGain, String cause) {
    prepare("cells: {A: a}\n" + Campaigns.checkup("Charge at 1C until full"));
    channel.voltageGain = voltageGain;
    host.boot(campaign);

    assertTripped(cause, 1);
    assertThat(channel.applied).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Charge at 1C for 1 hour",
        "Hold at 3.9 V for 1 hour",
        "Discharge at 10 W for 1 hour",
        "Discharge at 1 Ohm for 1 hour",
        "Rest for 1 hour"
      })
  void heatTripsEveryKindOfStep(String step) {
    startSteps(step);
    channel.heatFromS = 10;

    assertTripped("above the trip limit of 65 degC", 420);
    assertThat(steps(1).get(0).endReason()).startsWith("trip: temperature");
  }

  @Test
  void aFastRiseTripsBelowTheTemperatureLimit() {
    startSteps("Rest for 1 hour");
    host.runFor(100);
    channel.heatFromS = host.world.nowS() - 120;

    assertTripped("faster than the trip limit", 2);
  }

  @Test
  void aCurrentThatDoesNotFollowTrips() {
    startSteps("Discharge at 1C for 10 minutes");
    host.runFor(20);
    channel.currentGain = 0.5;
    channel.refresh();

    assertTripped("but should be -5 A", 8);
  }

  @Test
  void moreChargeThanTheCellHoldsTrips() {
    campaign = Campaigns.ofSteps(dir, "Charge at 1C for 5 hours");
    // A cell ten times the stated size stands in for one that leaks what it is given.
    host = new Host(Campaigns.withCellsOf(campaign, 50), dir.resolve("lab.db"), 1);
    channel = host.world.channels.get("A");
    host.boot(campaign);

    assertTripped("more than a cell of 5 Ah can hold", 2 * 3600);
    assertThat(channel.truth().deliveredAh()).isCloseTo(6.25, within(0.02));
  }

  @Test
  void aStepThatOverrunsTrips() {
    // The sensor's offset alone is more than this current.
    start(
        "cells: {A: a}\nlogging: {sample_period: 5 s}\n"
            + Campaigns.checkup("Hold at 3.8 V until 1 nA"));

    assertTripped("has not ended after 2.0 days", 3 * 86_400);
  }

  @Test
  void aTripOutlastsItsCauseARestartAndAPlainResume() {
    startSteps("Discharge at 1C for 10 minutes");
    host.runFor(60);
    channel.voltageGain = 2;
    assertTripped("above the trip limit of 4.25 V", 2);
    channel.voltageGain = 1;
    host.crash();
    host.boot(campaign).runFor(100);

    assertThat(host.send(Steering.Command.RESUME, "A").done()).isFalse();
    assertThat(host.is("A", "tripped")).isTrue();
    assertThat(host.send(Steering.Command.CLEAR_TRIP_AND_RESUME, "A").done()).isTrue();
    host.finish();
    assertThat(channel.truth().deliveredAh()).isCloseTo(-5 / 6.0, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"garbled", "frozen", "sensor", "disk"})
  void aHoldRestsTheCellAndClearsByItself(String fault) {
    start(
        "cells: {A: a}\nend: {cycles: 1}\naging: {steps: [Discharge at 1C for 1 Ah]}\n"
            + Campaigns.checkup("Rest for 1 s")
                .replace("checkup:\n", "checkup:\n  every: 1 cycle\n"));
    host.runFor(60);
    setFault(fault, true);
    await("A", "holding", 15);
    host.runFor(120);
    assertThat(currentA("A")).isZero();

    setFault(fault, false);
    await("A", "running", 30);
    host.finish();
    assertThat(channel.truth().deliveredAh()).isCloseTo(-1, within(2e-3));
    assertThat(steps(2))
        .extracting(StoredStep::endReason)
        .anyMatch(reason -> reason.startsWith("hold: "));
  }

  private void setFault(String fault, boolean on) {
    channel.garbledShare = on && fault.equals("garbled") ? 0.8 : 0;
    channel.frozen = on && fault.equals("frozen");
    channel.sensorDead = on && fault.equals("sensor");
    host.run.diskFull = on && fault.equals("disk");
    host.commit();
  }

  @Test
  void aFullDiskRaisesAnAlarmThatNeedsNoDisk() {
    startSteps("Discharge at 1C for 10 minutes");
    host.runFor(10);
    host.run.diskFull = true;

    assertThat(messages(Entry.Level.ALARM)).singleElement().asString().contains("the disk is full");
  }

  @Test
  void anOutputThatCannotBeTurnedOffRaisesAnAlarmAndIsTriedAgain() {
    startSteps("Discharge at 1C for 10 minutes");
    host.runFor(10);
    host.world.cyclerUnreachable = true;

    assertThat(host.leave()).isFalse();
    assertThat(messages(Entry.Level.ALARM))
        .singleElement()
        .asString()
        .contains("cannot confirm that the output is off");
    host.world.cyclerUnreachable = false;
    assertThat(host.runUntil(host::hasLeft, 15)).isTrue();
    assertThat(channel.truth().outputOn()).isFalse();
  }

  @Test
  void aChannelThatCannotBeReadIsTurnedOffAndLeavesItsLinkToTheOthers() {
    start("cells: {A: a, B: b}\n" + Campaigns.checkup("Discharge at C/10 for 2 hours"));
    host.runFor(60);
    channel.mute = true;
    host.runFor(10);
    assertThat(channel.truth().outputOn()).isFalse();

    host.runFor(600);
    int reads = channel.reads;
    host.runFor(1200);
    assertThat(channel.reads - reads).isBetween(1, 5);
    assertThat(host.leave()).isTrue();
    assertThat(host.world.channels.get("B").truth().outputOn()).isFalse();
  }

  @Test
  void aCurrentThatOutlastsTheLastOffRaisesAnAlarm() {
    startSteps("Discharge at 1C for 10 minutes");
    host.runFor(10);
    channel.offDoesNothing = true;

    assertThat(host.leave()).isTrue();
    assertThat(messages(Entry.Level.ALARM)).anyMatch(message -> message.contains("output is off"));
  }

  @Test
  void chargeLostUnseenInAGapIsNotTakenForOvercharge() {
    prepare(
        "cells: {A: a}\nend: {cycles: 1}\n"
            + "aging: {steps: [Discharge at 1C until empty, Charge at 1C until full, Discharge at 1C until empty, Charge at 1C until full]}\n"
            + Campaigns.checkup("Rest for 1 s")
                .replace("checkup:\n", "checkup:\n  every: 1 cycle\n"));
    channel.hasCounter = false;
    host.boot(campaign).runUntil(() -> currentA("A") > 1, 7200);
    host.runUntil(() -> currentA("A") < -1, 7200);
    host.commit();
    host.crash();
    host.world.advanceTo(host.world.nowS() + 3600);
    host.boot(campaign).finish();

    assertThat(host.is("A", "finished")).isTrue();
  }

  @Test
  void aClearedTripClearsTheInstrumentsFaultInALaterProcess() {
    startSteps("Discharge at 1C for 2 minutes");
    host.runFor(10);
    channel.fault = "a safety limit";
    assertTripped("a safety limit", 2);
    host.finish().crash();
    host.decide(Steering.Command.CLEAR_TRIP_AND_RESUME, "A");
    host.boot(campaign).finish();

    assertThat(host.is("A", "finished")).isTrue();
  }
}
