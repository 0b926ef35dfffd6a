package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.zip.GZIPInputStream;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredStep;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every later version must pass this on the same file. Version 1.0.0 was killed while writing it,
 * in the second pass of a loop. Never make it again.
 */
class FormatOneResumeTest {
  @Test
  void itsFilesAreReadAndItsCampaignGoesOnWhereItWas(@TempDir Path dir) throws Exception {
    Path file = dir.resolve("lab.db");
    try (InputStream in =
        new GZIPInputStream(getClass().getResourceAsStream("killed-format-1.db.gz"))) {
      Files.copy(in, file);
    }
    try (Study study = Study.open(file);
        StudyReader reader = study.reader()) {
      for (Map.Entry<String, String> source : study.lastRun().orElseThrow().sources().entrySet()) {
        Files.writeString(dir.resolve(source.getKey()), source.getValue());
      }
      Campaign campaign = CampaignFile.read(dir.resolve("campaign.yaml"), Estimators.names());
      CampaignRun.Options options =
          new CampaignRun.Options(
              OptionalDouble.of(Double.POSITIVE_INFINITY), false, "later", event -> {}, null);
      try (CampaignRun run = CampaignRun.prepare(campaign, study, options)) {
        assertThat(run.run(List.of(), cells -> {}).cells())
            .extracting(Entry.CellStatus::state)
            .containsExactly("finished");
      }

      assertThat(reader.steps(2))
          .filteredOn(step -> step.instruction().startsWith("Discharge"))
          .extracting(StoredStep::chargeAh)
          .hasSize(6)
          .allSatisfy(chargeAh -> assertThat(chargeAh).isCloseTo(-0.5, within(1e-3)));
    }
  }
}
