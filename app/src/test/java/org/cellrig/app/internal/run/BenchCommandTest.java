package org.cellrig.app.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.cellrig.app.Cli;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two campaigns in one chamber, under a bench in a process of its own. */
class BenchCommandTest {
  private static final String LAB =
      """
      instruments: {cycler: {driver: simulated}}
      chambers: {oven: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 55 degC}}
      channels:
        ch1: {instrument: cycler, channel: 1, chamber: oven}
        ch2: {instrument: cycler, channel: 2, chamber: oven}
        ch3: {instrument: cycler, channel: 3, chamber: oven}
      """;
  private static final String CAMPAIGN =
      """
      cell_type:
        capacity: 5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V}
        trip_limits: {min_voltage: 2.5 V, max_voltage: 4.25 V, max_charge_current: 2C,
          max_discharge_current: 2C, min_temperature: 0 degC, max_temperature: 60 degC}
      checkup:
        temperature: 25 degC
        soak: 1 s
        tests: [{steps: [Charge at C/10 for 2 hours, Rest for 2 hours]}]
      cells: {%s}
      """;

  @TempDir Path dir;
  private Process bench;

  @AfterEach
  void endBench() {
    bench.destroyForcibly().onExit().join();
  }

  @Test
  void campaignsComeChangeAndGoAndOutliveAKill() throws Exception {
    Path lab = Files.writeString(dir.resolve("lab.yaml"), LAB);
    Path one = Files.writeString(dir.resolve("one.yaml"), CAMPAIGN.formatted("A: ch1"));
    Path two = Files.writeString(dir.resolve("two.yaml"), CAMPAIGN.formatted("Z: ch1"));
    Path first = dir.resolve("one.db");
    Path second = dir.resolve("two.db");
    startBench(lab, "first.log");
    assertThat(Cli.run("run", one, "--db", first, "--detach", "--no-dashboard").exitCode())
        .isZero();
    assertThat(Cli.run("run", two, "--db", second, "--detach").err())
        .contains("is in use by cell A");
    Files.writeString(two, CAMPAIGN.formatted("Z: ch3"));
    assertThat(Cli.run("run", two, "--db", second, "--detach", "--no-dashboard").exitCode())
        .isZero();
    awaitStep(first, "A", "Charge");

    Files.writeString(one, CAMPAIGN.formatted("A: ch1, B: ch9"));
    assertThat(Cli.run("apply", one, "--yes").exitCode()).isEqualTo(2);
    Files.writeString(one, CAMPAIGN.formatted("A: ch1, B: ch2"));
    assertThat(Cli.run("apply", one, "--yes").out()).contains("B: is added on channel ch2");
    awaitStep(first, "B", "Charge");
    assertThat(Cli.run("skip", "B", "--db", first).exitCode()).isZero();
    assertThat(Cli.run("note", "B", "a new holder", "--db", first).exitCode()).isZero();
    assertThat(Cli.run("test", "B", "no-such-protocol", "--db", first).exitCode()).isEqualTo(2);
    awaitStep(first, "B", "Rest for");
    try (StudyReader reader = StudyReader.open(first)) {
      assertThat(reader.gaps()).isEmpty();
      assertThat(reader.notes()).extracting(Entry.Note::text).containsExactly("a new holder");
    }

    endBench();
    Files.writeString(one, "an edit that is half made");
    startBench(lab, "second.log");
    awaitStep(first, "A", "Charge");
    awaitStep(first, "B", "Rest for");
    awaitStep(second, "Z", "Charge");
    assertThat(Cli.run("stop", "--db", second).exitCode()).isZero();
    await(
        () -> Cli.run("status", "--db", first, "--json").json().at("/channels/2/free").asBoolean());
    assertThat(
            Cli.run("status", "--db", first, "--json")
                .json()
                .get("channels")
                .findValuesAsText("state"))
        .startsWith("running", "running");
  }

  private void startBench(Path lab, String name) throws Exception {
    Path log = dir.resolve(name);
    bench = Cli.process(log, "bench", lab, "--port", 0).start();
    await(() -> Files.readString(log).contains("is up"));
  }

  private void awaitStep(Path database, String cell, String step) throws Exception {
    await(
        () -> {
          JsonNode status = Cli.run("status", cell, "--db", database, "--json").json();
          return status.path("running").asBoolean()
              && status.at("/cells/0/state").asText().equals("running")
              && status.at("/cells/0/instruction").asText().startsWith(step);
        });
  }

  private void await(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
    while (!condition.call()) {
      assertThat(bench.isAlive() && System.nanoTime() < deadline)
          .as("the bench gets there")
          .isTrue();
      Thread.sleep(300);
    }
  }
}
