package org.cellrig.app.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A script written against the last release finds every name that it used. */
class ReleasedNamesTest {
  @TempDir Path dir;

  @Test
  void commandsAndFlags() throws IOException {
    assertKept(Baseline.FLAGS, Flags.all());
  }

  @Test
  void jsonKeysViewsColumnsTopicsAndRoutes() throws Exception {
    assertKept(Baseline.NAMES, new Tour(dir).everyday());
  }

  @Test
  @Tag("long")
  void jsonKeysOfTheDemoAndTheStudies() throws IOException {
    assertKept(Baseline.STUDIES, new Tour(dir).studies());
  }

  private static void assertKept(Path baseline, Set<String> now) throws IOException {
    List<String> released = Files.readAllLines(baseline);
    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(name -> !now.contains(name)))
        .as("released in %s, and now gone", baseline)
        .isEmpty();
  }
}
