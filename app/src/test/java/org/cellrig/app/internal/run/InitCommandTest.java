package org.cellrig.app.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellrig.app.Cli;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.CampaignFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitCommandTest {
  @TempDir Path dir;

  @Test
  void writesAStudyOnceAndSaysWhatToRunNext() throws IOException {
    Path campaign = dir.resolve("my study").resolve("campaign.yaml");
    Cli first = Cli.run("init", dir.resolve("my study"));

    assertThat(first.exitCode()).isZero();
    assertThat(first.out()).contains("cellrig check \"" + campaign + "\"");

    Files.writeString(campaign, "edited");
    Cli second = Cli.run("init", dir.resolve("my study"));

    assertThat(second.exitCode()).isEqualTo(2);
    assertThat(second.err()).contains("there already");
    assertThat(campaign).hasContent("edited");
  }

  @Test
  void thePapersCampaignNamesEstimatorsThatExist() {
    assertThat(Cli.run("init", dir, "--example", "paper").exitCode()).isZero();
    assertThat(CampaignFile.read(dir.resolve("campaign.yaml"), Estimators.names()).estimators())
        .contains("relax");
  }

  @Test
  void aFileInPlaceOfTheFolderIsWrongInput() throws IOException {
    Cli result = Cli.run("init", Files.writeString(dir.resolve("notes"), "mine"));

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("not a folder");
  }
}
