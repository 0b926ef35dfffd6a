package org.cellrig.labconfig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  @TempDir Path dir;

  private static Campaign read(Path file) {
    return CampaignFile.read(file, List.of("bayes", "joint-ekf", "relax", "relax-dr", "ukf"));
  }

  @Test
  void theDemoTakesItsSeedAndCanBeWrittenAgain() {
    Campaign demo = read(Examples.writeDemo(dir, -42));

    assertThat(demo.cells()).hasSize(6);
    assertThat(demo.lab().simulated()).isTrue();
    assertThat(demo.lab().simulation().seed()).isEqualTo(-42);
    assertThat(demo.end().sohBelow()).hasValue(0.85);
    assertThat(demo.sources())
        .containsKeys(
            "campaign.yaml", "lab.yaml", "(standard) hppc.yaml", "(standard) full-charge.yaml");
    assertThat(read(Examples.writeDemo(dir, -42))).isEqualTo(demo);
    assertThatThrownBy(() -> Examples.writeDemo(dir, 7)).hasMessageContaining("seed 7");
  }

  @Test
  void theDemoNeverRunsSomeoneElsesCampaign() {
    Examples.write(Examples.Kind.STARTER, dir);

    assertThatThrownBy(() -> Examples.writeDemo(dir, 1)).hasMessageContaining("another folder");
  }

  @Test
  void thePaperRunsSevenTestsAtEachOfThreeTemperatures() {
    Campaign paper = read(Examples.write(Examples.Kind.PAPER, dir).get(0));

    assertThat(paper.cells()).hasSize(6);
    assertThat(paper.checkup()).hasSize(21);
    assertThat(paper.checkup().stream().map(test -> test.temperatureC().orElseThrow()).distinct())
        .hasSize(3);
    assertThat(paper.end().sohBelow()).hasValue(0.75);
    assertThat(paper.end().minCheckups()).isEqualTo(9);
  }

  @Test
  void theStarterUsesItsOwnCopiesOfTheProtocols() {
    Campaign starter = read(Examples.write(Examples.Kind.STARTER, dir).get(0));

    assertThat(starter.sources().keySet())
        .contains("protocols/hppc.yaml", "protocols/full-charge.yaml")
        .noneMatch(name -> name.contains("standard"));
  }

  @Test
  void nothingIsWrittenIfOneFileIsInTheWay() throws IOException {
    Files.writeString(dir.resolve("lab.yaml"), "mine");

    assertThatThrownBy(() -> Examples.write(Examples.Kind.STARTER, dir))
        .hasMessageContaining("lab.yaml");
    assertThat(dir.resolve("lab.yaml")).hasContent("mine");
    assertThat(dir.resolve("campaign.yaml")).doesNotExist();
  }
}
