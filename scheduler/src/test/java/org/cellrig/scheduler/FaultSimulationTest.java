package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.cellrig.estimation.Sample;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.store.Entry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultSimulationTest {
  @TempDir Path dir;
  private Campaign campaign;

  @BeforeEach
  void readCampaign() {
    campaign = Campaigns.of(dir, FaultSimulation.CAMPAIGN);
  }

  @Test
  void everySeedKeepsCellsSafeAndDataWhole() {
    long first = Long.getLong("faults.first", 1);
    List<String> failures =
        LongStream.range(first, first + Long.getLong("faults.seeds", 200))
            .parallel()
            .mapToObj(this::failure)
            .flatMap(Optional::stream)
            .toList();
    assertThat(String.join("\n", failures)).isEmpty();
  }

  /** A start whose reply is lost, a freeze into a taper, and a cell overcharged in an outage. */
  @ParameterizedTest
  @ValueSource(longs = {3180, 4761, 3198})
  void rareSeedsHoldToo(long seed) {
    assertThat(failure(seed)).isEmpty();
  }

  @Test
  void catchesAnOutputLeftOn() {
    assertCaught("after", host -> host.world.channels.get("B").offDoesNothing = true);
  }

  @Test
  void catchesALimitThatIsNotEnforced() {
    CellType type = campaign.cellType();
    CellType lax =
        new CellType(
            type.name(),
            5,
            type.fullV(),
            type.emptyV(),
            type.taperA(),
            new CellType.TripLimits(2.5, 4.25, 10, 15, 0, 650, 100));
    campaign = Campaigns.changed(campaign, campaign.lab(), lax);
    assertCaught("driven past a limit", host -> {});
  }

  @Test
  void catchesAGapThatIsNotRecorded() {
    assertCaught(
        "logged less delivered charge",
        host ->
            host.tamper =
                entries ->
                    entries.stream()
                        .filter(entry -> !(entry instanceof Entry.Gap))
                        .map(FaultSimulationTest::unmarked)
                        .toList());
  }

  @Test
  void catchesACommitThatIsAcknowledgedButLost() {
    assertCaught(
        "samples stored",
        host ->
            host.tamper =
                entries ->
                    entries.stream()
                        .filter(
                            entry ->
                                !(entry instanceof Entry.SampleLogged logged && logged.seq() > 300))
                        .toList());
  }

  private Optional<String> failure(long seed) {
    try {
      run(seed, host -> {});
      return Optional.empty();
    } catch (AssertionError e) {
      return Optional.of(e.getMessage());
    }
  }

  private static Entry unmarked(Entry entry) {
    if (!(entry instanceof Entry.SampleLogged logged)) {
      return entry;
    }
    Sample was = logged.sample();
    return new Entry.SampleLogged(
        logged.recording(),
        logged.seq(),
        new Sample(
            was.timeS(),
            was.voltageV(),
            was.currentA(),
            was.temperatureC(),
            was.chamberC(),
            was.counterAh(),
            was.step(),
            false));
  }

  private void assertCaught(String invariant, Consumer<Host> plant) {
    assertThatThrownBy(() -> LongStream.rangeClosed(1, 200).forEach(seed -> run(seed, plant)))
        .hasMessageStartingWith("Seed ")
        .hasMessageContaining(invariant);
  }

  private void run(long seed, Consumer<Host> plant) {
    Path database = dir.resolve(seed + ".db");
    FaultSimulation.run(campaign, database, seed, plant);
    try {
      Files.delete(database);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
