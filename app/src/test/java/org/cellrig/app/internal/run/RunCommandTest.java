package org.cellrig.app.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.cellrig.app.Cli;
import org.cellrig.app.Sql;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code check}, {@code run} and the commands that steer it, on a simulated bench. */
class RunCommandTest {
  private static final String LAB =
      """
      instruments:
        cycler: {driver: simulated}
      channels:
        a: {instrument: cycler, channel: 1}
        b: {instrument: cycler, channel: 2}
      simulation: {aging_factor: 50}
      """;

  private static final String CAMPAIGN =
      """
      cell_type:
        capacity: 5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V, taper: C/20}
        trip_limits: {min_voltage: 2.5 V, max_voltage: 4.25 V, max_charge_current: 2C,
          max_discharge_current: 3C, min_temperature: 0 degC, max_temperature: 60 degC}
      cells: {A: a, B: b}
      aging: {protocol: cycle-aging}
      checkup: {every: 2 cycles, tests: [capacity]}
      end: {cycles: 4}
      """;

  @TempDir Path dir;
  private Path campaign;
  private Path database;
  private final List<Process> processes = new ArrayList<>();

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(dir.resolve("lab.yaml"), LAB);
    campaign = Files.writeString(dir.resolve("campaign.yaml"), CAMPAIGN);
    database = dir.resolve("lab.db");
  }

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  private Process start(Object... args) throws IOException {
    Process process = Cli.process(dir.resolve("run.log"), args).start();
    processes.add(process);
    return process;
  }

  private JsonNode awaitStatus(Predicate<JsonNode> wanted)
      throws InterruptedException, IOException {
    long deadlineNanos = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (System.nanoTime() - deadlineNanos < 0) {
      Cli status = Cli.run("status", "--db", database, "--json");
      if (status.exitCode() == 0 && wanted.test(status.json())) {
        return status.json();
      }
      Thread.sleep(100);
    }
    throw new AssertionError(
        "no such status came. The run said: " + Files.readString(dir.resolve("run.log")));
  }

  private static boolean is(JsonNode status, int cell, String state) {
    return status.at("/cells/" + cell + "/state").asText().equals(state);
  }

  @Test
  void checkRehearsesWhatRunThenDoes() {
    JsonNode rehearsal = Cli.run("check", campaign, "--json").json().get("rehearsal");
    JsonNode cell = Cli.run("run", campaign, "--speed", "max", "--json").json().at("/cells/0");

    assertThat(rehearsal.get("cycles").asInt()).isEqualTo(4);
    assertThat(rehearsal.get("checkups").asInt()).isEqualTo(3);
    assertThat(rehearsal.get("duration_s").asDouble())
        .isBetween(
            0.98 * cell.get("bench_time_s").asDouble(), 1.02 * cell.get("bench_time_s").asDouble());
    assertThat(rehearsal.get("soh").asDouble()).isEqualTo(cell.get("soh").asDouble());
  }

  @Test
  void isSteeredFromAnotherProcessAndEndsCleanlyOnASignal() throws Exception {
    Process run = start("run", campaign);
    awaitStatus(
        status ->
            status.get("running").asBoolean() && status.at("/cells/0/current_a").asDouble() > 1);

    assertThat(Cli.run("run", campaign).err()).contains("lab.db", "another");
    assertThat(Cli.run("pause", "Z", "--db", database).err()).contains("The cells are A, B");
    assertThat(Cli.run("pause", "A", "--db", database).out()).contains("A is paused");
    awaitStatus(
        status ->
            is(status, 0, "paused")
                && Math.abs(status.at("/cells/0/current_a").asDouble()) < 0.01
                && is(status, 1, "running"));
    assertThat(Cli.run("resume", "--db", database).exitCode()).isZero();
    awaitStatus(status -> status.at("/cells/0/current_a").asDouble() > 1);

    run.destroy();
    assertThat(run.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(Sql.rows(database, "SELECT state, current_a FROM cell_status"))
        .containsExactly("interrupted|0.0", "interrupted|0.0");

    Process again = start("run", campaign);
    awaitStatus(
        status ->
            status.get("running").asBoolean()
                && is(status, 0, "running")
                && is(status, 1, "running"));
    assertThat(Cli.run("stop", "--db", database).exitCode()).isZero();
    assertThat(again.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(again.exitValue()).isZero();
    assertThat(Sql.rows(database, "SELECT end_reason FROM steps WHERE cell = 'A' ORDER BY step"))
        .containsExactly("paused", "resumed", "interrupted", "stopped");
    assertThat(Sql.number(database, "SELECT count(*) FROM gaps WHERE cell = 'A'")).isEqualTo(1);
  }

  @Test
  void killedAgainAndAgainItEndsAsAnUndisturbedRunDoes() throws Exception {
    Path calm = dir.resolve("calm.db");
    double endS =
        Cli.run("run", campaign, "--speed", "max", "--db", calm, "--json")
            .json()
            .at("/cells/0/bench_time_s")
            .asDouble();
    for (int kill = 1; kill <= 3; kill++) {
      Process run = start("run", campaign, "--speed", Math.round(endS / 8));
      double atS = kill * endS / 5;
      awaitStatus(status -> status.at("/cells/0/bench_time_s").asDouble() > atS);
      run.destroyForcibly().waitFor();
    }
    assertThat(Cli.run("run", campaign, "--speed", "max").exitCode()).isZero();

    assertThat(Sql.rows(database, "PRAGMA integrity_check")).containsExactly("ok");
    assertThat(
            Sql.rows(
                database,
                "SELECT recording FROM samples GROUP BY recording HAVING max(seq) + 1 != count(*)"))
        .isEmpty();
    String capacities = "SELECT cell, checkup, capacity_ah FROM checkups";
    assertThat(Sql.rows(database, capacities)).hasSize(6).isEqualTo(Sql.rows(calm, capacities));
  }

  @Test
  void changedFilesAreShownAndNeedAFlag() throws IOException {
    Cli.run("run", campaign, "--speed", "max");
    Files.writeString(campaign, CAMPAIGN.replace("cycles: 4", "cycles: 6"));

    Cli refused = Cli.run("run", campaign, "--speed", "max");
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("A: its end: 4 cycles becomes 6 cycles", "--accept-changes");
    assertThat(Cli.run("run", campaign, "--speed", "max", "--accept-changes").exitCode()).isZero();
    assertThat(Sql.number(database, "SELECT count(*) FROM checkups")).isEqualTo(8);
  }

  @Test
  void aTripExitsWithThreeAndIsClearedBetweenRuns() throws IOException {
    Files.writeString(campaign, CAMPAIGN.replace("60 degC", "30 degC"));
    assertThat(Cli.run("check", campaign).err())
        .contains("above the trip limit of 30 degC", "ended in a trip");
    Cli tripped = Cli.run("run", campaign, "--speed", "max");
    assertThat(tripped.exitCode()).isEqualTo(3);
    assertThat(tripped.err()).contains("A is tripped: temperature", "--clear-trip");

    Files.writeString(campaign, CAMPAIGN);
    assertThat(Cli.run("run", campaign, "--speed", "max", "--accept-changes").exitCode())
        .isEqualTo(3);
    assertThat(Cli.run("resume", "--db", database).exitCode()).isEqualTo(1);
    assertThat(Cli.run("resume", "--db", database, "--clear-trip").exitCode()).isZero();
    assertThat(Cli.run("run", campaign, "--speed", "max").exitCode()).isZero();
  }

  @Test
  void aRealBenchRefusesAVirtualClock() throws IOException {
    useRealBench();

    Cli refused = Cli.run("run", campaign, "--speed", "10");
    assertThat(refused.err()).contains("--speed is for a simulated bench only");
    assertThat(refused.exitCode()).isEqualTo(2);
  }

  @Test
  void aCampaignDoesNotMixWithImportedFiles() throws IOException {
    assertThat(importCheckupOf("A").err()).doesNotContain("simulated");

    Cli simulated = Cli.run("run", campaign, "--speed", "max");
    assertThat(simulated.exitCode()).isEqualTo(2);
    assertThat(simulated.err()).contains("lab.db holds imported files", "--db");
    useRealBench();
    assertThat(Cli.run("run", campaign).err()).contains("imported checkups of A");
    assertThat(Sql.number(database, "SELECT count(*) FROM recordings")).isEqualTo(1);
  }

  @Test
  void anImportBesideSimulatedCellsWarnsAndTheCampaignStillResumes() throws IOException {
    Cli.run("run", campaign, "--speed", "max");

    assertThat(importCheckupOf("C").err()).contains("lab.db also holds simulated cells");
    assertThat(Cli.run("run", campaign, "--speed", "max").exitCode()).isZero();
  }

  private Cli importCheckupOf(String cell) throws IOException {
    String rows = "time_s,voltage_v,current_a\n0,4.1,-1\n1,4.09,-1\n2,4.08,-1\n";
    Path file = Files.writeString(dir.resolve("measured.csv"), rows);
    return Cli.run("import", file, "--cell", cell, "--db", database);
  }

  private void useRealBench() throws IOException {
    Files.writeString(
        dir.resolve("lab.yaml"),
        LAB.replace(
                "{driver: simulated}",
                "{driver: maccor, address: 'tcp://127.0.0.1:9', max_current: 20 A}")
            .replace(
                ", channel:",
                ", accept: [no-temperature-sensor, unprotected-if-host-dies], channel:"));
  }
}
