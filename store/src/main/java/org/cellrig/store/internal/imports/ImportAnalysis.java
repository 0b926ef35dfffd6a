package org.cellrig.store.internal.imports;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.internal.checkups.CheckupAnalysis;
import org.cellrig.store.internal.samples.Block;
import org.cellrig.store.internal.samples.SampleThinner;

/**
 * Analyses a long file on another thread while it is written, which spares reading it back. It is
 * taken to be the whole of its checkup. If it is not, the result is stale in the cache, and the
 * checkup is analysed from the study as any other.
 */
public final class ImportAnalysis {
  private final CompletableFuture<CheckupAnalysis> pending;

  private ImportAnalysis(CompletableFuture<CheckupAnalysis> pending) {
    this.pending = pending;
  }

  public static Optional<ImportAnalysis> start(
      long id, String name, Manifest.Item item, CyclerFile file) {
    int rows = file.summary().rows();
    if (item.checkup() == null || !CheckupAnalysis.isThinned(rows)) {
      return Optional.empty();
    }
    SampleThinner thinner = CheckupAnalysis.thinner(rows);
    List<Sample> batch = new ArrayList<>();
    file.forEach(
        sample -> {
          batch.add(sample);
          if (batch.size() == Block.SIZE) {
            drainAsStored(batch, thinner);
          }
        });
    drainAsStored(batch, thinner);
    Recording recording = new Recording(name, item.temperatureC(), thinner.build());
    Checkup checkup = new Checkup(item.cell(), item.checkup(), List.of(recording));
    return Optional.of(
        new ImportAnalysis(
            CompletableFuture.supplyAsync(() -> CheckupAnalysis.ofOnly(id, rows, checkup))));
  }

  /** Rounds as the study does, so that the findings are those that it would give. */
  private static void drainAsStored(List<Sample> batch, Consumer<Sample> sink) {
    long[][] whole = Block.quantise(batch);
    for (int k = 0; k < batch.size(); k++) {
      sink.accept(
          new Sample(
              Block.plain(0, whole[0][k]),
              Block.plain(1, whole[1][k]),
              Block.plain(2, whole[2][k]),
              Block.plain(3, whole[3][k]),
              Block.plain(4, whole[4][k]),
              Block.plain(5, whole[5][k]),
              batch.get(k).step(),
              batch.get(k).afterGap()));
    }
    batch.clear();
  }

  /** Waits for it. If it failed, the analysis from the study follows, and says what is wrong. */
  public Optional<CheckupAnalysis> result() {
    try {
      return Optional.of(pending.join());
    } catch (CompletionException e) {
      return Optional.empty();
    }
  }
}
