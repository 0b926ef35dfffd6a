package org.cellrig.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Estimate;
import org.jspecify.annotations.Nullable;

/** Inserts one transaction's estimates, and keeps their extremes by block. */
final class EstimateWriter {
  /** Time, SOC, its band, SOH, its band, Coulomb counting and the error: a low and a high each. */
  static final int EXTREMES = 14;

  private static final String SAVE_BLOCK =
      "INSERT INTO estimate_block VALUES (?, ?, ?, ?"
          + ", ?".repeat(EXTREMES)
          + ") ON CONFLICT DO UPDATE SET "
          + String.join(
              ", ",
              "estimates = estimates + excluded.estimates",
              SampleWriter.widen("time_min", "time_max"),
              SampleWriter.widen("soc_min", "soc_max"),
              SampleWriter.widen("soc_low", "soc_high"),
              SampleWriter.widen("soh_min", "soh_max"),
              SampleWriter.widen("soh_low", "soh_high"),
              SampleWriter.widen("coulomb_min", "coulomb_max"),
              SampleWriter.widen("error_min", "error_max"));

  private record Key(long recording, String estimator, long number) {}

  private final Database db;
  private final Map<Key, List<double[]>> blocks = new HashMap<>();

  EstimateWriter(Database db) {
    this.db = db;
  }

  void add(Entry.Estimated row) {
    Estimate.Value soc = row.estimate().soc();
    Estimate.Value soh = row.estimate().soh();
    db.update(
        "INSERT INTO estimate VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        row.recording(),
        row.seq(),
        row.estimator(),
        row.timeS(),
        row.modelVersion(),
        soc == null ? null : soc.mean(),
        soc == null ? null : soc.sigma(),
        soh == null ? null : soh.mean(),
        soh == null ? null : soh.sigma(),
        row.coulombSoc(),
        row.estimate().declined());
    Key key = new Key(row.recording(), row.estimator(), row.seq() / Block.SIZE);
    blocks.computeIfAbsent(key, k -> new ArrayList<>()).add(extremes(row));
  }

  /** One estimate as a row of {@code estimate_block}. */
  static double[] extremes(Entry.Estimated row) {
    double soc = edge(row.estimate().soc(), 0);
    double soh = edge(row.estimate().soh(), 0);
    double error = soc - row.coulombSoc();
    return new double[] {
      row.timeS(),
      row.timeS(),
      soc,
      soc,
      edge(row.estimate().soc(), -2),
      edge(row.estimate().soc(), 2),
      soh,
      soh,
      edge(row.estimate().soh(), -2),
      edge(row.estimate().soh(), 2),
      row.coulombSoc(),
      row.coulombSoc(),
      error,
      error
    };
  }

  private static double edge(Estimate.@Nullable Value value, int sigmas) {
    return value == null ? Double.NaN : value.mean() + sigmas * value.sigma();
  }

  void flush() {
    blocks.forEach(
        (key, rows) -> {
          double[] all = rows.get(0);
          rows.forEach(row -> Envelope.widen(all, row));
          List<Object> values =
              new ArrayList<>(List.of(key.recording(), key.estimator(), key.number(), rows.size()));
          Arrays.stream(all).forEach(values::add);
          db.update(SAVE_BLOCK, values.toArray());
        });
    blocks.clear();
  }
}
