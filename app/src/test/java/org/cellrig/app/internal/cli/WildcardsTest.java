package org.cellrig.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.app.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

class WildcardsTest {
  @TempDir Path folder;

  static final class Probe {
    @Parameters(parameterConsumer = Wildcards.class)
    List<Path> files = List.of();
  }

  @BeforeEach
  void makeFiles() throws IOException {
    for (String name :
        List.of(
            "A1/cu10.csv",
            "A1/cu2.csv",
            "A1/~$cu2.csv",
            "A1/cu2xcsv",
            "A2/cu2.csv",
            "[1] (a).csv")) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.createFile(folder.resolve(name));
    }
  }

  @Test
  void matchesInNaturalOrderAndPassesOverExcelsLockFiles() {
    assertThat(expand("A1/*.csv")).containsExactly("A1/cu2.csv", "A1/cu10.csv");
  }

  @Test
  void matchesFoldersAndKeepsTheOrderOfTheWords() {
    assertThat(expand("missing.csv", "A?/cu2.csv", "[1] (*"))
        .containsExactly("missing.csv", "A1/cu2.csv", "A2/cu2.csv", "[1] (a).csv");
  }

  @Test
  void aPatternWithoutAMatchIsWrongInput() {
    Cli outcome = Cli.run("inspect", folder + "/none/*.nda");
    assertThat(outcome.err()).contains("*.nda: no file matches");
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(Cli.run("inspect").err()).contains("Missing required parameter");
  }

  private List<String> expand(String... words) {
    Probe probe = new Probe();
    new CommandLine(probe)
        .parseArgs(Stream.of(words).map(word -> folder + "/" + word).toArray(String[]::new));
    return probe.files.stream().map(file -> folder.relativize(file).toString()).toList();
  }
}
