package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.campaign.Sockets;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A run has died with cells A and B under current, on a cycler that goes on without it. */
class SocketsTest extends HostedTest {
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
    for (Campaign.Cell cell : campaign.cells()) {
      study.commit(List.of(Sockets.entry(cell, campaign.lab().instruments().get(0))));
    }
  }

  private StoredSteering steering() {
    return new StoredSteering(study, host.world::instrument);
  }

  @Test
  void aRemovedCellsChannelIsTurnedOffOnce() {
    Campaign edited = Campaigns.onHardware(dir, "cells: {B: b}\n" + CHECKUP);
    List<Entry.Event> log = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      Set<String> unmoved =
          new Sockets(study, host.world::instrument).releaseMoved(edited, log::add);
      assertThat(unmoved).containsExactly("B");
    }

    assertThat(log).extracting(Entry.Event::cell).containsExactly("A");
    assertThat(currentA("A")).isZero();
    assertThat(currentA("B")).isNegative();
  }

  @Test
  void swappedCellsAreBothTurnedOffAndCheckedAnew() {
    Campaign edited = Campaigns.onHardware(dir, "cells: {A: b, B: a}\n" + CHECKUP);

    assertThat(new Sockets(study, host.world::instrument).releaseMoved(edited, event -> {}))
        .isEmpty();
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

    assertThat(steering().switchOffLeftOn()).hasSize(2);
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
    assertThat(steering().switchOffLeftOn()).hasSize(2);
    assertThat(currentA("A")).isZero();
  }

  @Test
  void aStopOverridesAResumeThatWaitsForTheDisk() {
    bootAndStopA();
    host.diskFull = true;
    host.send(Steering.Command.RESUME, "A");
    host.runFor(10);
    host.send(Steering.Command.STOP, "A");
    host.diskFull = false;
    host.commit();
    host.runFor(60);

    assertThat(host.is("A", "stopped")).isTrue();
    assertThat(currentA("A")).isZero();
  }

  @Test
  void aResumeThatWaitsForTheDiskDoesNotKeepTheRunFromEnding() {
    bootAndStopA();
    host.diskFull = true;
    host.send(Steering.Command.RESUME, "A");

    assertThat(host.leave()).isTrue();
    assertThat(currentA("A")).isZero();
  }

  @Test
  void aRunThatEndedCleanlyLeavesNothingToTurnOff() {
    endCleanly();

    assertThat(steering().switchOffLeftOn()).isEmpty();
  }

  @Test
  void anInstrumentOutOfReachIsAnAlarmAndIsTriedAgain() {
    host.world.cyclerUnreachable = true;
    assertThat(steering().send(Steering.Command.STOP, "A").done()).isFalse();
    assertThat(steering().switchOffLeftOn())
        .extracting(Entry.Event::level)
        .containsOnly(Entry.Level.ALARM);

    host.world.cyclerUnreachable = false;
    assertThat(steering().switchOffLeftOn()).hasSize(2);
    assertThat(List.of(currentA("A"), currentA("B"))).containsOnly(0.0);
  }
}
