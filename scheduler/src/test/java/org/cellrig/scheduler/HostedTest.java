package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cellrig.labconfig.Campaign;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A test that has a campaign running on a {@link Host}. */
abstract class HostedTest {
  @TempDir Path dir;
  Campaign campaign;
  Host host;
  FaultyChannel channel;

  /** Sets up a campaign, of which {@code channel} is cell A's, without starting the program. */
  void prepare(String body) {
    campaign = Campaigns.of(dir, body);
    host = new Host(campaign, dir.resolve("lab.db"), 1);
    channel = host.world.channels.get("A");
  }

  void start(String body) {
    prepare(body);
    host.boot(campaign);
  }

  void startSteps(String... steps) {
    start("cells: {A: a}\n" + Campaigns.checkup(steps));
  }

  void await(String cell, String state, double mostS) {
    assertThat(host.runUntil(() -> host.is(cell, state), mostS))
        .as("%s is %s, not %s", cell, host.status(cell), state)
        .isTrue();
  }

  double currentA(String cell) {
    return host.world.channels.get(cell).truth().currentA();
  }

  List<StoredStep> steps(long recording) {
    try (StudyReader reader = host.reader()) {
      return reader.steps(recording);
    }
  }

  List<String> messages(Entry.Level level) {
    host.commit();
    return host.events.stream()
        .filter(event -> event.level() == level)
        .map(Entry.Event::message)
        .toList();
  }

  @AfterEach
  void closeDatabase() {
    host.close();
  }
}
