package org.cellrig.labconfig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.cellrig.protocols.FileFormatException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CampaignFileTest {
  private static final String LAB =
      """
      instruments:
        cycler: {driver: simulated}
        real: {driver: paper-cycler, address: 'serial://COM3', sensor: true}
      chambers:
        oven: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 55 degC}
      channels:
        ch1: {instrument: cycler, channel: 1, chamber: oven}
        ch2: {instrument: cycler, channel: 2, chamber: oven}
        bare: {instrument: real}
      """;
  private static final String CAMPAIGN =
      """
      cell_type:
        capacity: 2000 mAh
        cutoffs: {full: 4.2 V, empty: 2.75 V}
        trip_limits:
          min_voltage: 2.5 V
          max_voltage: 4.25 V
          max_charge_current: 1.5C
          max_discharge_current: 6 A
          min_temperature: 0 degC
          max_temperature: 60 degC
      cells:
        007: ch1
        '=A1,"x"/#+\u7535': ch2
      checkup:
        every: 50 cycles or 14 days
        temperature: [25 degC, 10 degC]
        tests:
          - hppc
          - {protocol: capacity, with: {rate: 1C}, name: fast}
      aging:
        steps: [Charge at 1C until 80% SOC, Discharge at 2C until 20% SOC]
        temperature: 40 degC
        soak: 30 min
      end: {soh_below: 80%, duration: 100 days}
      estimators: [ukf]
      followed_checkups: {steps: [3, 10-12]}
      logging: {interval: 1 min}
      """;

  /** One checkup of one cell, on the channel that is in no chamber. */
  private static final String BARE =
      CAMPAIGN.substring(0, CAMPAIGN.indexOf("cells:"))
          + "cells: {x: bare}\ncheckup: {tests: hppc}\n";

  @TempDir Path dir;

  private Campaign read(String campaign, String lab) throws IOException {
    Files.writeString(dir.resolve("lab.yaml"), lab);
    return CampaignFile.read(
        Files.writeString(dir.resolve("study.yaml"), campaign), List.of("ukf", "bayes"));
  }

  @Test
  void readsEveryPart() throws IOException {
    Campaign campaign = read(CAMPAIGN, LAB);

    assertThat(campaign.name()).isEqualTo("study");
    assertThat(campaign.cellType())
        .isEqualTo(
            new CellType(
                "cell", 2, 4.2, 2.75, 0.1, new CellType.TripLimits(2.5, 4.25, 3, 6, 0, 60, 10)));
    assertThat(campaign.lab().simulation().capacityAh()).isEqualTo(2);
    assertThat(campaign.cells().stream().map(Campaign.Cell::name))
        .containsExactly("007", "=A1,\"x\"/#+\u7535");
    assertThat(
            campaign.checkup().stream()
                .map(test -> test.protocol().name() + test.temperatureC().orElseThrow()))
        .containsExactly("hppc25.0", "fast25.0", "hppc10.0", "fast10.0");
    assertThat(campaign.aging().test().soakS()).isEqualTo(1800);
    assertThat(campaign.aging().everyCycles()).hasValue(50);
    assertThat(campaign.aging().everyS()).hasValue(14 * 86_400);
    assertThat(campaign.end().durationS()).hasValue(8_640_000);
    assertThat(campaign.followedCheckups().steps()).containsExactlyInAnyOrder(3, 10, 11, 12);
    assertThat(campaign.logging()).isEqualTo(new Campaign.Logging(1, 60, 0.005, 0.02));
  }

  @Test
  void sourcesDoNotDependOnHowTheFilesWereSaved() throws IOException {
    Campaign saved = read("\ufeff" + CAMPAIGN.replace("\n", "\r\n"), LAB.replace("\n", "\r\n"));

    assertThat(saved.sources())
        .containsEntry("study.yaml", CAMPAIGN)
        .containsEntry("lab.yaml", LAB)
        .hasSize(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2000 mAh | 2000 mA | 2 | expected a charge such as 2.2 Ah, but found a current
          2000 mAh | 2,2 Ah | 2 | decimal point
          cutoffs | cut_offs | 3 | Did you mean 'cutoffs'?
          full: 4.2 V, | '' | 3 | 'full' is missing
          max_temperature: 60 degC | '' | 4 | 'max_temperature' is missing
          min_voltage: 2.5 V | min_voltage: 2.75 V | 5 | wider than the cut-off
          4.25 V | 4200 mV | 6 | wider than the cut-off
          4.25 V | 42.5 V | 6 | protect nothing
          ': ch2' | ': ch1' | 13 | holds cell '007' already
          ': ch2' | ': ch3' | 13 | unknown channel 'ch3'
          ': ch2' | ': bare' | 16 | is in no chamber
          temperature: [25 degC, 10 degC] | '' | 14 | would not compare
          50 cycles or 14 days | 50 | 15 | expected '50 cycles'
          10 degC] | 6 degC] | 16 | outside the limits of chamber 'oven'
          Discharge at 2C | Discharge at 3C | 21 | max_discharge_current
          40 degC | 59 degC | 22 | outside the cell's trip limits
          soh_below: 80%, duration: 100 days | min_checkups: 3 | 24 | cannot end
          soh_below: 80% | soh_below: 0.8 | 24 | needs its unit
          [ukf] | [bayse] | 25 | Did you mean 'bayes'?
          10-12 | 12-10 | 26 | rising ranges
          interval: 1 min | sample_period: 1 hour | 27 | at most 60 s
          """)
  void refusesAtItsLine(String from, String to, int line, String cause) {
    assertThatThrownBy(() -> read(CAMPAIGN.replace(from, to), LAB))
        .isInstanceOf(FileFormatException.class)
        .hasMessageContaining("study.yaml:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          max_current: 1.05 A | gives at most 1.05 A, not 2 A
          max_voltage: 4 V | does not span the cell's cut-offs
          period: 500 ms | a period of 0.5 s at best, not 0.1 s
          step: 15 s | at least 15 s, not 10 s
          """)
  void refusesWhatTheInstrumentCannotDo(String setting, String cause) {
    assertThatThrownBy(() -> read(BARE, LAB.replace("sensor: true", setting)))
        .hasMessageContaining("bare")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sensor: no | accept: [no-temperature-sensor]
          watchdog: none | accept: [unprotected-if-host-dies]
          sensor: no, watchdog: none | accept: [no-temperature-sensor, unprotected-if-host-dies]
          sensor: no, watchdog: none, followed: true | accept: [no-temperature-sensor]
          """)
  void aRiskIsRefusedUntilTheLineInTheMessageIsAdded(String settings, String line)
      throws IOException {
    String lab = LAB.replace("sensor: true", settings);

    assertThatThrownBy(() -> read(BARE, lab))
        .hasMessageContaining("lab.yaml:9: ")
        .hasMessageEndingWith(line);
    assertThat(read(BARE, lab.replace("instrument: real", "instrument: real, " + line)).cells())
        .hasSize(1);
  }

  @Test
  void followedCellsNeedNoProtocols() throws IOException {
    String campaign = BARE.replace("checkup: {tests: hppc}", "");

    assertThat(read(campaign, LAB.replace("sensor: true", "followed: true")).checkup()).isEmpty();
    assertThatThrownBy(() -> read(campaign, LAB)).hasMessageContaining("'checkup' is missing");
  }

  @Test
  void garbledFilesAreReadOrRefusedWithAPlace() throws IOException {
    int runs = Integer.getInteger("cellrig.fuzz", 400);
    int refused = 0;
    for (int seed = 0; seed < runs; seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      boolean inLab = random.nextBoolean();
      try {
        read(inLab ? CAMPAIGN : garble(CAMPAIGN, random), inLab ? garble(LAB, random) : LAB);
      } catch (FileFormatException refusal) {
        assertThat(refusal.getMessage())
            .as("seed %d", seed)
            .containsPattern("^.*\\.yaml(:\\d+)?: ");
        refused++;
      } catch (RuntimeException crash) {
        throw new AssertionError("seed " + seed, crash);
      }
    }
    assertThat(refused).isStrictlyBetween(runs / 2, runs);
  }

  private static String garble(String original, Random random) {
    String[] noise = {
      "", " ", "\t", "\n", "- ", ": ", "[", "]", "[]", "{", "}", "{}", ",", "&a ", "*a ", "!", "!!",
      "? ", "|", ">", "\"", "'", "\\", "\"\\U", "%", "#", "---\n", "<<: ", "${", "${x}", "-", "0",
      "e99", "\u0085"
    };
    StringBuilder text = new StringBuilder(original);
    for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
      int at = random.nextInt(text.length());
      int length = random.nextBoolean() ? 0 : random.nextInt(12);
      if (random.nextInt(3) == 0) {
        // A whole value, so that the file often stays valid YAML.
        at = text.indexOf(": ", at) + 2;
        length = text.substring(at).split("[,}\n]", 2)[0].length();
      }
      text.replace(at, at + length, noise[random.nextInt(noise.length)]);
    }
    return text.toString();
  }
}
