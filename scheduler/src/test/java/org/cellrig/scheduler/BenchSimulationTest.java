package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BenchSimulationTest {
  @TempDir Path dir;

  @Test
  void everySeedLeavesNoOutputUnwatchedAndNoChargeMiscounted() {
    long first = Long.getLong("faults.first", 1);
    List<String> failures =
        LongStream.range(first, first + Long.getLong("faults.seeds", 60))
            .parallel()
            .mapToObj(this::failure)
            .flatMap(Optional::stream)
            .toList();
    assertThat(failures.stream().limit(20).collect(Collectors.joining("\n")))
        .as(
            "%d seeds fail. Repeat one with -Dfaults.first=N -Dfaults.seeds=1 -Dfaults.verbose=true",
            failures.size())
        .isEmpty();
  }

  /** A gap that ends on a very late reply, whose count is caught up a few readings on. */
  @ParameterizedTest
  @ValueSource(longs = {432, 544})
  void rareSeedsHoldToo(long seed) {
    assertThat(failure(seed)).isEmpty();
  }

  private Optional<String> failure(long seed) {
    try {
      Path folder = Files.createDirectory(dir.resolve("seed" + seed));
      try {
        BenchSimulation.run(folder, seed);
        return Optional.empty();
      } catch (AssertionError e) {
        return Optional.of(e.getMessage().replaceAll("\\s+", " "));
      } finally {
        try (Stream<Path> files = Files.walk(folder)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(file);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
