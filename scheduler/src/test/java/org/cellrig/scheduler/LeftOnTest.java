package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.drivers.Setpoint;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.campaign.StoredOrders;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A run has died with cells A and B under current, on a cycler that goes on without it. */
class LeftOnTest extends HostedTest {
  private static final String CHECKUP = Campaigns.checkup("Discharge at 1C for 10 minutes");

  private Study study;

  @BeforeEach
  void dieUnderCurrent() {
    campaign = Campaigns.onHardware(dir, "cells: {A: a, B: b}\n" + CHECKUP);
    host = new Host(campaign, dir.resolve("lab.db"), 1);
    host.boot(campaign).runFor(10);
    host.commit();
    host.crash();
    study = host.study();
  }

  private StoredOrders steering() {
    return new StoredOrders(study, host.pc.outputs);
  }

  @Test
  void aRemovedCellIsTurnedOffOnceAndShownAsRemoved() {
    Campaign edited = Campaigns.onHardware(dir, "cells: {B: b}\n" + CHECKUP);
    host.boot(edited).boot(edited);
    assertThat(host.events)
        .filteredOn(event -> event.message().endsWith("It is off now."))
        .extracting(Entry.Event::cell)
        .containsExactly("A");
    assertThat(currentA("A")).isZero();
    assertThat(currentA("B")).isNegative();
    try (StudyReader reader = host.reader()) {
      assertThat(reader.cellStatuses().get(0).state()).isEqualTo("removed");
      assertThat(reader.recordings())
          .filteredOn(it -> it.cell().equals("A"))
          .singleElement()
          .matches(StoredRecording::ended);
    }
  }

  @Test
  void theOutputsGoOffWithNoDatabase() throws IOException {
    host.run.closeStudy();
    Files.delete(host.run.database);
    assertThat(StoredOrders.switchOffLeftOn(host.run.database, null, host.pc.outputs)).hasSize(2);
    assertThat(List.of(currentA("A"), currentA("B"))).containsOnly(0.0);
  }

  @Test
  void theOutputsGoOffWithNoRecord() throws IOException {
    try (Stream<Path> files = Files.list(host.pc.outputs.record().folder())) {
      for (Path file : files.toList()) {
        Files.writeString(file, "{\"instrument\": 7");
      }
    }
    assertThat(steering().switchOffLeftOn(null)).hasSize(2);
    assertThat(List.of(currentA("A"), currentA("B"))).containsOnly(0.0);
  }

  @Test
  void aStaleEntryStopsNobodyElsesTestAndBlocksNothing() {
    FaultyChannel a = host.world.channels.get("A");
    World.surely(() -> a.apply(new Setpoint.Current(0.7, 4.1)));
    assertThatThrownBy(() -> host.boot(campaign)).hasMessageContaining("already carries 0.7");
    assertThat(steering().switchOffLeftOn(null)).isEmpty();
    assertThat(currentA("A")).isCloseTo(0.7, within(0.01));
    assertThat(currentA("B")).isZero();
    World.surely(a::off);
    host.boot(campaign).finish();
  }

  @Test
  void anotherInstrumentAtTheAddressIsNeitherTakenOverNorSwitched() {
    host.world.identity = "the second";
    assertThatThrownBy(() -> host.run.start(campaign, dir.resolve("campaign.yaml"), false))
        .hasMessageContaining("is another instrument");
    assertThatThrownBy(() -> host.boot(campaign)).hasMessageContaining("already carries");
    assertThat(currentA("A")).isNegative();
    assertThat(host.events).anyMatch(event -> event.message().contains("Find 'the first cycler'"));
  }

  @Test
  void anInstrumentThatIsSwappedDuringARunIsSentNothing() {
    host.boot(campaign).runFor(5);
    host.world.cyclerUnreachable = true;
    host.runFor(3);
    host.world.identity = "the second";
    host.world.cyclerUnreachable = false;
    FaultyChannel a = host.world.channels.get("A");
    int exchanges = a.reads + a.offs + a.applied;
    host.runFor(60);
    assertThat(host.status("A").detail()).contains("is another instrument");
    assertThat(host.leave()).isTrue();
    assertThat(a.reads + a.offs + a.applied).isEqualTo(exchanges);
    assertThat(messages(Entry.Level.ALARM)).anyMatch(it -> it.contains("cannot confirm"));
  }

  @Test
  void aDeletedLockIsPutBack() throws IOException {
    host.boot(campaign).runFor(5);
    List<Path> locks;
    try (Stream<Path> files = Files.list(host.pc.outputs.record().folder())) {
      locks = files.toList();
    }
    for (Path lock : locks) {
      Files.delete(lock);
    }
    host.runFor(6);
    host.commit();
    assertThat(locks).hasSize(4).allMatch(Files::exists);
  }

  @Test
  void swappedCellsAreBothTurnedOffAndCheckedAnew() {
    Campaign edited = Campaigns.onHardware(dir, "cells: {A: b, B: a}\n" + CHECKUP);

    host.boot(edited);
    assertThat(List.of(currentA("A"), currentA("B"))).containsOnly(0.0);
  }

  @Test
  void stopReachesTheInstrumentWithNoRunAlive() {
    Steering.Reply reply = steering().send(Steering.Command.STOP, "A");

    assertThat(reply.done()).isTrue();
    assertThat(reply.message()).endsWith("It is off now.");
    assertThat(currentA("A")).isZero();
  }

  /** Resumes after a clean end, and dies under current with only its start committed. */
  private void dieBeforeTheFirstCommit() {
    endCleanly();
    host.boot(campaign).runFor(10);
    host.crash();
    assertThat(currentA("A")).isNegative();
  }

  private void endCleanly() {
    assertThat(host.boot(campaign).leave()).isTrue();
    host.commit();
  }

  @Test
  void aStartThatWasNeverCommittedIsTurnedOffToo() {
    dieBeforeTheFirstCommit();

    assertThat(steering().switchOffLeftOn(null)).hasSize(2);
    assertThat(List.of(currentA("A"), currentA("B"))).containsOnly(0.0);
  }

  @Test
  void theNextRunDoesNotTakeSuchAStartForAnOutputThatIsOff() {
    dieBeforeTheFirstCommit();
    host.world.cyclerUnreachable = true;

    assertThat(host.boot(campaign).leave()).isFalse();
    assertThat(messages(Entry.Level.ALARM)).anyMatch(it -> it.contains("cannot confirm"));
  }

  private void bootAndStopA() {
    host.boot(campaign).runFor(10);
    host.send(Steering.Command.STOP, "A");
    host.runFor(10);
    host.commit();
    assertThat(currentA("A")).isZero();
  }

  @Test
  void aStoppedCellStaysOffUntilItsResumeIsOnRecord() {
    bootAndStopA();
    host.sendUncommitted(Steering.Command.RESUME, "A");
    host.runFor(10);
    assertThat(currentA("A")).isZero();

    host.commit();
    host.runFor(1);
    assertThat(currentA("A")).isNegative();
    host.crash();
    assertThat(steering().switchOffLeftOn(null)).hasSize(2);
    assertThat(currentA("A")).isZero();
  }

  @Test
  void aStopOverridesAResumeThatWaitsForTheDisk() {
    bootAndStopA();
    host.run.diskFull = true;
    host.send(Steering.Command.RESUME, "A");
    host.runFor(10);
    host.send(Steering.Command.STOP, "A");
    host.run.diskFull = false;
    host.commit();
    host.runFor(60);

    assertThat(host.is("A", "stopped")).isTrue();
    assertThat(currentA("A")).isZero();
  }

  @Test
  void aResumeThatWaitsForTheDiskDoesNotKeepTheRunFromEnding() {
    bootAndStopA();
    host.run.diskFull = true;
    host.send(Steering.Command.RESUME, "A");

    assertThat(host.leave()).isTrue();
    assertThat(currentA("A")).isZero();
  }

  @Test
  void aRunThatEndedCleanlyLeavesNothingToTurnOff() {
    endCleanly();

    assertThat(steering().switchOffLeftOn(null)).isEmpty();
  }

  @Test
  void anInstrumentOutOfReachIsAnAlarmAndIsTriedAgain() {
    host.world.cyclerUnreachable = true;
    assertThat(steering().send(Steering.Command.STOP, "A").done()).isFalse();
    assertThat(steering().switchOffLeftOn(null))
        .extracting(Entry.Event::level)
        .containsOnly(Entry.Level.ALARM);

    host.world.cyclerUnreachable = false;
    assertThat(steering().switchOffLeftOn(null)).hasSize(2);
    assertThat(List.of(currentA("A"), currentA("B"))).containsOnly(0.0);
  }
}
