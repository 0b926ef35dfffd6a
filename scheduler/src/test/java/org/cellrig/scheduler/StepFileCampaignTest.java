package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.store.Study;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The standard tests give the same capacities on a Neware as on driven channels. */
@Tag("long")
class StepFileCampaignTest {
  private static final String PLAN =
      """
      cells: {A: ch1, B: ch2, C: ch3, D: ch4, E: ch5, F: ch6}
      aging: {protocol: cycle-aging, temperature: 35 degC}
      checkup:
        every: 5 cycles
        temperature: 25 degC
        tests:
          - {protocol: incremental-ocv, with: {rate: 0.25C}}
          - incremental-capacity
          - {protocol: hppc, with: {rest: 20 minutes}}
      end: {checkups: 2}
      """;
  private static final String CAPACITIES =
      "SELECT capacity_ah FROM checkups ORDER BY cell, checkup";

  @TempDir Path folder;

  @Test
  void sixCellsAgreeToHalfAPercent() throws IOException {
    List<String> onNeware;
    try (NewareLab lab = new NewareLab(folder.resolve("neware"), 6, PLAN)) {
      lab.tickS = 0.1;
      lab.boot().finish();
      assertThat(lab.faults()).isEmpty();
      assertThat(lab.rows("SELECT * FROM gaps")).isEmpty();
      onNeware = lab.rows(CAPACITIES);
    }
    // The channels keep their names, on which each simulated cell's own spread depends.
    Path labFile = folder.resolve("neware/lab.yaml");
    Files.writeString(
        labFile,
        Files.readString(labFile)
            .replaceAll("\\{driver: neware.*", "{driver: simulated}")
            .replaceAll("watlow-f4t, address: '[^']*'", "simulated-chamber"));
    Campaign campaign =
        CampaignFile.read(folder.resolve("neware/campaign.yaml"), Estimators.names());
    Path driven = folder.resolve("driven.db");
    CampaignRun.Options options =
        new CampaignRun.Options(
            OptionalDouble.of(Double.POSITIVE_INFINITY), false, "test", event -> {}, null);
    try (Study study = Study.open(driven, Study.Sync.RELAXED);
        CampaignRun run = CampaignRun.prepare(campaign, study, options)) {
      run.run(List.of(), cells -> {});
    }
    List<String> expected = NewareLab.rows(driven, CAPACITIES);
    assertThat(onNeware).hasSize(12).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      assertThat(Double.parseDouble(onNeware.get(i)))
          .isCloseTo(Double.parseDouble(expected.get(i)), withinPercentage(0.5));
    }
  }
}
