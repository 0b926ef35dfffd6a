package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cellrig.estimation.Sample;
import org.cellrig.labconfig.Campaign;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each kind of step does what its sentence says. The cell is 5 Ah, and starts half full. */
class StepsTest {
  @TempDir Path dir;
  private List<StoredStep> steps;
  private List<Sample> samples;

  private void run(String... sentences) {
    Campaign campaign = Campaigns.ofSteps(dir, sentences);
    try (Host host = new Host(campaign, dir.resolve("lab.db"), 1).boot(campaign).finish();
        StudyReader reader = host.reader()) {
      steps = reader.steps(1);
      samples = reader.samples(1, 0, Integer.MAX_VALUE);
    }
  }

  private List<Sample> samplesOf(int step) {
    return samples.stream().filter(sample -> sample.step() == step).toList();
  }

  private Sample lastOf(int step) {
    return samplesOf(step).get(samplesOf(step).size() - 1);
  }

  private double durationS(int step) {
    return steps.get(step - 1).endS() - steps.get(step - 1).startS();
  }

  @Test
  void eachStepRecordsTheEndThatItMet() {
    run(
        "Discharge at 1C for 90.5 seconds or until 3 V",
        "Charge at 1 A for 0.1 Ah",
        "Charge at 1C until 4.1 V",
        "Hold at 4.1 V until C/4",
        "Charge CC-CV at 1C until full",
        "Discharge at 1C until 80% SOC",
        "Discharge at 2C for 5 hours",
        "Rest for 1 hour or until > 3 V",
        "Discharge at C/2 until empty");

    assertThat(steps)
        .extracting(StoredStep::endReason)
        .containsExactly(
            "time", "charge", "voltage", "current", "full", "soc", "cut-off", "voltage", "empty");
    assertThat(durationS(1)).isCloseTo(90.5, within(1e-3));
    assertThat(steps.get(1).chargeAh()).isCloseTo(0.1, within(1e-4));
    assertThat(lastOf(3).voltageV()).isCloseTo(4.1, within(0.001));
    assertThat(lastOf(4).currentA()).isCloseTo(1.25, within(0.01));
    assertThat(lastOf(5).currentA()).isCloseTo(1, within(0.01));
    assertThat(steps.get(5).chargeAh()).isCloseTo(-1, within(1e-3));
    assertThat(samples).allMatch(sample -> sample.voltageV() > 2.749 && sample.voltageV() < 4.201);
  }

  @Test
  void aPulseEndsAtACutOffToo() {
    run("Charge CC-CV at 1C until full", "Charge at 1.5C for 30 seconds (0.1 second period)");

    assertThat(steps.get(1).endReason()).endsWith("cut-off");
    assertThat(durationS(2)).isLessThan(1);
  }

  @Test
  void powerAndLoadStepsFollowTheVoltage() {
    run("Discharge at 15 W for 5 minutes", "Discharge at 500 mOhm for 5 minutes");

    assertThat(samplesOf(1).subList(2, samplesOf(1).size()))
        .isNotEmpty()
        .allSatisfy(
            sample ->
                assertThat(sample.voltageV() * sample.currentA()).isCloseTo(-15, within(0.1)));
    assertThat(lastOf(2).voltageV() / lastOf(2).currentA()).isCloseTo(-0.5, within(0.002));
  }

  @Test
  void aProfileRepeatsAndMovesTheChargeOfItsTable() throws IOException {
    Files.writeString(dir.resolve("drive.csv"), "Time / s,Current / A\n0,-4\n2.5,0\n4,2\n5,2\n");
    run("Follow profile drive.csv for 60 seconds");

    double passAs = -4 * 2.5 + 2 * 2;
    assertThat(steps.get(0).chargeAh() * 3600).isCloseTo(10 * passAs, within(0.1));
  }

  @Test
  void loopsEndByCountOrAtOnceOnTheirCondition() {
    run(
        "{repeat: {times: 3, steps: [Rest for 1 s, {repeat: {times: 2, steps: [Rest for 2 s]}}]}}",
        "{repeat: {until: empty, steps: [Discharge at 1C for 20% SOC or until empty, Rest for 9 s]}}");

    assertThat(steps.subList(0, 9))
        .extracting(step -> Math.round(step.endS() - step.startS()))
        .containsExactly(1L, 2L, 2L, 1L, 2L, 2L, 1L, 2L, 2L);
    assertThat(steps.subList(9, steps.size()))
        .extracting(StoredStep::endReason)
        .containsExactly("soc", "time", "soc", "time", "empty");
  }

  @Test
  void aChamberStepWaitsForItsSoak() {
    run("Set chamber to 40 degC and soak for 20 minutes", "Rest for 1 s");

    double inBandS =
        samplesOf(1).stream()
            .filter(sample -> sample.chamberC() >= 38)
            .findFirst()
            .orElseThrow()
            .timeS();
    assertThat(steps.get(0).endReason()).isEqualTo("soaked");
    assertThat(steps.get(0).endS() - inBandS).isBetween(1170.0, 1210.0);
  }

  @Test
  void loggingThinsOnlyWhatNoFitNeeds() {
    run(
        "Discharge at C/20 for 1 hour",
        "Charge at C/2 until 3.95 V",
        "Rest for 3 minutes",
        "Discharge at 1C for 10 seconds (0.1 second period)",
        "Rest for 1 hour (2 minute period)");

    assertThat(samplesOf(1)).hasSizeBetween(120, 140);
    assertThat(samplesOf(2).stream().filter(sample -> sample.timeS() > steps.get(1).endS() - 60))
        .hasSize(60);
    assertThat(samplesOf(3)).hasSize(181);
    assertThat(samplesOf(4)).hasSize(101);
    assertThat(samplesOf(5)).hasSize(31);
    for (StoredStep step : steps) {
      assertThat(samplesOf(step.step()).get(0).timeS()).isCloseTo(step.startS(), within(1e-5));
      assertThat(lastOf(step.step()).timeS()).isCloseTo(step.endS(), within(1e-5));
    }
  }
}
