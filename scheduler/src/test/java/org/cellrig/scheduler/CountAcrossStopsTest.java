package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellrig.scheduler.live.LiveEstimation;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Coulomb count that {@code status} and the dashboard show. */
class CountAcrossStopsTest extends HostedTest {
  private double shownSoc() {
    host.commit();
    LiveEstimation.start(host.study(), campaign, true).finish(true);
    try (StudyReader reader = host.reader()) {
      return reader.cellStatuses().get(0).soc();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStopAndARestartKeepTheCount(boolean hasCounter) {
    prepare(
        "cells: {A: a}\n"
            + Campaigns.checkup(
                "Charge at 1C until 4.2 V", "Hold at 4.2 V until C/5", "Discharge at 1C for 2 Ah"));
    channel.hasCounter = hasCounter;
    host.boot(campaign);
    assertThat(shownSoc()).isNaN();
    host.runUntil(() -> currentA("A") < -1, 7200);
    host.runFor(360);
    host.send(Steering.Command.STOP, "A");
    host.runFor(60);
    assertThat(shownSoc()).isCloseTo(0.9, within(0.003));

    host.leave();
    host.world.advanceTo(host.world.nowS() + 7200);
    host.boot(campaign).runFor(60);
    host.send(Steering.Command.RESUME, "A");
    host.runFor(720);

    assertThat(shownSoc()).isCloseTo(0.7, within(0.005));
  }
}
