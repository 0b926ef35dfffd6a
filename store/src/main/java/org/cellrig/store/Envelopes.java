package org.cellrig.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.cellrig.estimation.Sample;
import org.cellrig.store.internal.entries.EntryRows;
import org.cellrig.store.internal.entries.StoredRows;
import org.cellrig.store.internal.samples.Block;
import org.cellrig.store.internal.samples.EstimateWriter;
import org.cellrig.store.internal.samples.SampleReader;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;

/** Draws a span of a cell's life from the blocks' extremes, and from single rows where it shows. */
final class Envelopes {
  /** The most rows that one drawing reads singly, which bounds its time whatever the span. */
  private static final int ROW_BUDGET = 120_000;

  /** A stored block, with its times on the recording's own axis. */
  private record Summary(StoredRecording.Placed in, long firstSeq, int rows, double[] pairs) {
    double lengthS() {
      return pairs[1] - pairs[0];
    }
  }

  private final Database db;
  private final List<StoredRecording.Placed> recordings;
  private final double fromS;
  private final double toS;
  private final Envelope.Builder slices;

  Envelopes(
      Database db, List<StoredRecording.Placed> timeline, double fromS, double toS, int slices) {
    if (slices < 1) {
      throw new IllegalArgumentException("an envelope needs a slice at least, not " + slices);
    }
    this.db = db;
    this.recordings =
        timeline.stream().filter(r -> r.endS() >= fromS && r.startS() <= toS).toList();
    this.fromS = Math.max(fromS, recordings.stream().mapToDouble(r -> r.startS()).min().orElse(0));
    this.toS = Math.min(toS, recordings.stream().mapToDouble(r -> r.endS()).max().orElse(0));
    this.slices = new Envelope.Builder(this.fromS, this.toS, slices);
  }

  static List<StoredRecording.Placed> timeline(Database db, String cell) {
    String sql =
        StoredRows.RECORDINGS
            + "WHERE cell = ? AND samples > 0"
            + " ORDER BY bench_time_s NULLS LAST, checkup NULLS LAST, id";
    List<StoredRecording.Placed> placed = new ArrayList<>();
    double endS = 0;
    for (StoredRecording recording : db.list(sql, StoredRows::recording, cell)) {
      double offsetS =
          Double.isNaN(recording.benchTimeS()) ? endS - recording.firstS() : recording.benchTimeS();
      placed.add(new StoredRecording.Placed(recording, offsetS));
      endS = Math.max(endS, offsetS + recording.lastS());
    }
    return placed;
  }

  Envelope signals() {
    draw(this::sampleBlocks, this::addSamples);
    return slices.build(List.of("voltage_v", "current_a", "temperature_c"));
  }

  Envelope estimates(String estimator) {
    draw(
        in -> estimateBlocks(in, estimator),
        (in, firstSeq) -> {
          long endSeq = firstSeq + Block.SIZE;
          for (var row : EntryRows.estimates(db, in.recording().id(), firstSeq, endSeq)) {
            if (row.estimator().equals(estimator)) {
              slices.add(in.offsetS(), EstimateWriter.extremes(row));
            }
          }
        });
    return slices.build(List.of("soc", "soc_band", "soh", "soh_band", "coulomb_soc", "soc_error"));
  }

  private void draw(
      Function<StoredRecording.Placed, List<Summary>> blocksOf,
      BiConsumer<StoredRecording.Placed, Long> addRows) {
    List<Summary> blocks = new ArrayList<>();
    recordings.forEach(in -> blocks.addAll(blocksOf.apply(in)));
    // Blocks that reach out of the span are opened first, then those that would blur the most.
    blocks.sort(Comparator.comparingDouble(b -> cut(b) ? Double.NEGATIVE_INFINITY : -b.lengthS()));
    int budget = ROW_BUDGET;
    for (Summary block : blocks) {
      if (budget > 0 && (cut(block) || block.lengthS() > slices.sliceS())) {
        budget -= block.rows();
        addRows.accept(block.in(), block.firstSeq());
      } else {
        slices.add(block.in().offsetS(), block.pairs());
      }
    }
  }

  private boolean cut(Summary block) {
    double offsetS = block.in().offsetS();
    return block.pairs()[0] + offsetS < fromS || block.pairs()[1] + offsetS > toS;
  }

  private List<Summary> sampleBlocks(StoredRecording.Placed in) {
    return db.list(
        "SELECT number, time_min / 1e6, time_max / 1e6, voltage_min / 1e6, voltage_max / 1e6,"
            + " current_min / 1e9, current_max / 1e9, temperature_min / 1e3, temperature_max / 1e3"
            + " FROM block WHERE recording = ?1"
            + " AND time_max / 1e6 + ?2 >= ?3 AND time_min / 1e6 + ?2 <= ?4",
        row -> new Summary(in, row.whole() * Block.SIZE, Block.SIZE, reals(row, 2 * Block.DRAWN)),
        in.recording().id(),
        in.offsetS(),
        fromS,
        toS);
  }

  private List<Summary> estimateBlocks(StoredRecording.Placed in, String estimator) {
    return db.list(
        "SELECT number, estimates, time_min, time_max, soc_min, soc_max, soc_low, soc_high,"
            + " soh_min, soh_max, soh_low, soh_high, coulomb_min, coulomb_max, error_min, error_max"
            + " FROM estimate_block WHERE recording = ?1 AND estimator = ?5"
            + " AND time_max + ?2 >= ?3 AND time_min + ?2 <= ?4",
        // An estimate costs about four samples to read, with those of other estimators beside it.
        row ->
            new Summary(
                in,
                row.whole() * Block.SIZE,
                4 * row.integer(),
                reals(row, EstimateWriter.EXTREMES)),
        in.recording().id(),
        in.offsetS(),
        fromS,
        toS,
        estimator);
  }

  private void addSamples(StoredRecording.Placed in, long firstSeq) {
    for (Sample s : SampleReader.read(db, in.recording().id(), firstSeq, Block.SIZE)) {
      double[] pairs = {
        s.timeS(), s.timeS(),
        s.voltageV(), s.voltageV(),
        s.currentA(), s.currentA(),
        s.temperatureC(), s.temperatureC()
      };
      slices.add(in.offsetS(), pairs);
    }
  }

  private static double[] reals(Row row, int count) throws SQLException {
    double[] values = new double[count];
    for (int k = 0; k < count; k++) {
      values[k] = row.real();
    }
    return values;
  }
}
