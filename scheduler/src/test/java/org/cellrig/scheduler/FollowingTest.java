package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.Setpoint;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;

/** A channel on which the maker's software cycles the cell at 1C, and every fourth time at C/4. */
class FollowingTest extends HostedTest {
  private StoredSchedule schedule;

  private void follow(String channelKeys, String body) {
    campaign =
        Campaigns.followed(
            dir, channelKeys, "cells: {A: a}\nlogging: {sample_period: 20 s}\n" + body);
    host = new Host(campaign, dir.resolve("lab.db"), 1);
    channel = host.world.channels.get("A");
    schedule = new StoredSchedule(host.world, channel);
    host.world.schedule = schedule;
    host.boot(campaign);
  }

  @Test
  void findsStepsCyclesAndCheckupsInTheSignal() {
    follow("", "end: {checkups: 3}\n");
    host.finish();

    try (StudyReader reader = host.reader()) {
      List<StoredRecording> recordings = reader.recordings();
      assertThat(recordings)
          .extracting(StoredRecording::checkup)
          .containsExactly(0, null, null, 1, null, null, null, 2);
      assertThat(reader.steps(2))
          .extracting(StoredStep::instruction)
          .containsExactly(
              "Schedule step 1", "Schedule step 2", "Schedule step 3", "Schedule step 4");
      assertThat(reader.steps(2)).extracting(StoredStep::cycle).containsOnly(2);
      assertThat(reader.checkups())
          .extracting(StoredCheckup::capacityAh)
          .allMatch(capacityAh -> capacityAh > 3.5 && capacityAh < 5.1);
    }
    assertThat(schedule.stops).isZero();
    assertThat(channel.truth().outputOn()).isTrue();
  }

  @Test
  void takesCheckupsFromTheSchedulesNumbers() {
    follow("", "followed_checkups: {cycles: [2, 3, 5]}\nend: {checkups: 2}\n");
    host.finish();

    try (StudyReader reader = host.reader()) {
      assertThat(reader.steps(reader.recordingsOf("A", 0).get(0).id()))
          .extracting(StoredStep::cycle)
          .containsOnly(2, 3);
      assertThat(reader.steps(reader.recordingsOf("A", 1).get(0).id()))
          .extracting(StoredStep::cycle)
          .containsOnly(5);
    }
  }

  @Test
  void fetchesWhatItMissedWhileItWasDown() {
    follow("", "");
    host.runFor(1000);
    host.commit();
    host.crash();
    schedule.runUnwatchedFor(20_000);
    host.boot(campaign).runFor(100);

    try (StudyReader reader = host.reader()) {
      List<StoredRecording> recordings = reader.recordings();
      assertThat(
              recordings.stream()
                  .mapToInt(recording -> reader.samples(recording.id()).size())
                  .sum())
          .isEqualTo(schedule.rows.size());
      assertThat(reader.gaps()).isEmpty();
      double firstEndsS = reader.steps(1).get(3).endS();
      assertThat(recordings.get(1).benchTimeS()).isCloseTo(firstEndsS, within(30.0));
    }
  }

  @Test
  void aLimitRaisesAnAlarmButStopsNothing() {
    follow("", "");
    channel.heatFromS = 0;
    host.runFor(1000);

    assertThat(messages(Entry.Level.ALARM))
        .singleElement()
        .asString()
        .contains("cellrig does not stop it");
    assertThat(host.send(Steering.Command.PAUSE, "A").done()).isFalse();
    assertThat(host.leave()).isTrue();
    assertThat(schedule.stops).isZero();
  }

  @Test
  void aLimitStopsTheScheduleWhereTheLabFileAsks() {
    follow(", stop_on_limit: true", "");
    channel.heatFromS = 0;

    await("A", "tripped", 500);
    assertThat(schedule.stops).isOne();
  }

  @Test
  void aScheduleRestartedPastALimitIsStoppedAgain() {
    follow(", stop_on_limit: true", "");
    channel.heatFromS = 0;
    await("A", "tripped", 500);
    World.surely(() -> channel.arm(new ChannelLimits(2.5, 4.25, 10, 10)));
    World.surely(() -> channel.apply(new Setpoint.Current(-1, 2.75)));
    host.runFor(60);

    assertThat(channel.truth().outputOn()).isFalse();
  }

  @Test
  void heatRaisesAnAlarmOfItsOwnWhileAnotherLimitIsPassed() {
    follow("", "");
    channel.voltageGain = 2;
    host.runFor(60);
    channel.heatFromS = 60;
    host.runFor(1000);

    assertThat(messages(Entry.Level.ALARM)).hasSize(2).last().asString().contains("temperature");
  }
}
