package org.cellrig.app.internal.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.StreamSupport;
import org.cellrig.app.Cli;
import org.cellrig.app.Sql;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.labconfig.Lab;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job, run once as a user would, and held against what the simulator knows. */
class DemoTest {
  @TempDir static Path dir;
  private static Path database;
  private static Cli demo;

  @BeforeAll
  static void runDemo() {
    demo = Cli.run("demo", "--dir", dir, "--json");
    database = dir.resolve("lab.db");
    assertThat(demo.exitCode()).as(demo.err()).isZero();
  }

  private static JsonNode score(String list, String estimator, String kind) {
    return StreamSupport.stream(demo.json().get(list).spliterator(), false)
        .filter(
            entry ->
                entry.get("estimator").asText().equals(estimator)
                    && entry.get("kind").asText().equals(kind))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void agesSixCellsAndSaysThatTheyAreSimulated() {
    assertThat(demo.err()).contains("SIMULATED", "Leave-one-cell-out");
    assertThat(
            Sql.number(
                database,
                "SELECT count(*) FROM (SELECT 1 FROM checkups GROUP BY cell HAVING count(*) >= 5 AND min(soh) < 0.85)"))
        .isEqualTo(6);
    assertThat(Sql.number(database, "SELECT count(*) FROM steps WHERE end_reason IS NULL"))
        .isZero();
    assertThat(Sql.number(database, "SELECT count(*) FROM events WHERE level != 'info'")).isZero();
  }

  @Test
  void sohAndR0AgreeWithTheSimulatorsTruth() throws IOException {
    Campaign campaign = CampaignFile.read(dir.resolve("campaign.yaml"), Estimators.names());
    FittedModel model = FittedModel.fromJson(Files.readString(dir.resolve("model.json")));
    Circuit circuit = new Circuit();
    double worstSoh = 0;
    double worstR0 = 0;
    try (StudyReader reader = StudyReader.open(database)) {
      for (StoredCheckup checkup : reader.checkups()) {
        Lab.ChannelSpec channel =
            campaign.cells().stream()
                .filter(cell -> cell.name().equals(checkup.cell()))
                .findFirst()
                .orElseThrow()
                .channel();
        String key = "simulated-checkup/" + channel.name() + "/" + checkup.number();
        SimulatedBench then = new SimulatedBench(campaign.lab().simulation(), checkup::benchTimeS);
        then.insertCell(channel.instrument(), channel.channel(), null);
        then.restoreChannel(
            channel.instrument(), channel.channel(), reader.savedStates(key).get(key));
        double trueSoh = then.truth(channel.instrument(), channel.channel()).soh();
        assertThat(checkup.soh()).as("SOH at %s", key).isCloseTo(trueSoh, within(0.015));
        worstSoh = Math.max(worstSoh, Math.abs(checkup.soh() - trueSoh));
        for (int percent = 20; percent <= 90; percent += 5) {
          model.evaluate(percent / 100.0, checkup.soh(), 25, circuit);
          double trueOhm =
              then.trueR0Ohm(channel.instrument(), channel.channel(), percent / 100.0, 25);
          assertThat(circuit.r0Ohm)
              .as("R0 at %s and %d %% SOC", key, percent)
              .isCloseTo(trueOhm, withinPercentage(10));
          worstR0 = Math.max(worstR0, Math.abs(circuit.r0Ohm / trueOhm - 1));
        }
      }
    }
    System.out.println(
        "Demo against the simulator's truth: largest SOH error "
            + worstSoh
            + ", largest R0 error "
            + worstR0);
  }

  @Test
  void bayesMeetsItsTargets() {
    JsonNode bayes = score("summary", "bayes", "window");

    assertThat(bayes.get("declined").asInt()).isZero();
    assertThat(bayes.get("soh_rmse").asDouble()).isBetween(1e-6, 0.02);
    assertThat(bayes.get("soc_rmse").asDouble()).isBetween(1e-6, 0.015);
    assertThat(bayes.get("soh_coverage").asDouble()).isGreaterThanOrEqualTo(0.9);
    assertThat(bayes.get("soh_rms_sigma").asDouble()).isLessThan(0.035);
  }

  @Test
  void relaxAnswersOnTheIncrementalCapacityTests() {
    JsonNode relax = score("kinds", "relax-dr", "rest");

    assertThat(relax.get("cases").asInt()).isGreaterThanOrEqualTo(24);
    assertThat(relax.get("declined").asInt()).isLessThanOrEqualTo(relax.get("cases").asInt() / 10);
  }

  @Test
  void eachRoundOfCheckupsGivesAModelThatIsUsed() {
    double rounds = Sql.number(database, "SELECT count(DISTINCT checkup) FROM checkups");

    assertThat(Sql.number(database, "SELECT count(*) FROM models")).isEqualTo(rounds);
    assertThat(
            Sql.number(
                database,
                "SELECT count(DISTINCT model_version) FROM estimates WHERE soc IS NOT NULL"))
        .isEqualTo(rounds);
  }

  @Test
  void eachCellsLastLiveSohIsWithinTwoPointsOfItsLastCheckup() {
    try (StudyReader reader = StudyReader.open(database)) {
      assertThat(reader.cellStatuses())
          .hasSize(6)
          .allSatisfy(
              status -> {
                Entry.Estimated last = reader.latestEstimates(status.cell()).get(0);
                assertThat(last.estimator()).isEqualTo("bayes");
                assertThat(last.estimate().soh().mean()).isCloseTo(status.soh(), within(0.02));
                assertThat(last.coulombSoc()).isCloseTo(status.soc(), within(0.0005));
              });
    }
  }

  @Test
  void runAgainItAddsNothingAndRefusesAnotherSeed() {
    String count = "SELECT sum(samples) FROM recordings";
    List<String> before = Sql.rows(database, count);

    assertThat(Cli.run("run", dir.resolve("campaign.yaml"), "--speed", "max").exitCode()).isZero();
    assertThat(Sql.rows(database, count)).isEqualTo(before);
    assertThat(Cli.run("demo", "--dir", dir, "--seed", 2).exitCode()).isEqualTo(2);
  }
}
