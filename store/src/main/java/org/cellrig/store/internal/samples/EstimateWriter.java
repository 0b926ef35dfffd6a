package org.cellrig.store.internal.samples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Estimate;
import org.cellrig.store.Entry;
import org.cellrig.store.internal.sqlite.Database;
import org.jspecify.annotations.Nullable;

/** Inserts one transaction's estimates, and keeps their extremes by block. */
public final class EstimateWriter {
  /** Time, SOC, its band, SOH, its band, Coulomb counting and the error: a low and a high each. */
  public static final int EXTREMES = 14;

  private static final String SAVE_BLOCK =
      "INSERT INTO estimate_block VALUES (?, ?, ?, ?"
          + ", ?".repeat(EXTREMES)
          + ") ON CONFLICT DO UPDATE SET "
          + String.join(
              ", ",
              "estimates = estimates + excluded.estimates",
              Extremes.widening("time_min", "time_max"),
              Extremes.widening("soc_min", "soc_max"),
              Extremes.widening("soc_low", "soc_high"),
              Extremes.widening("soh_min", "soh_max"),
              Extremes.widening("soh_low", "soh_high"),
              Extremes.widening("coulomb_min", "coulomb_max"),
              Extremes.widening("error_min", "error_max"));

  private record Key(long recording, String estimator, long number) {}

  private final Database db;
  private final Map<Key, List<double[]>> blocks = new HashMap<>();

  public EstimateWriter(Database db) {
    this.db = db;
  }

  public void add(Entry.Estimated row) {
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
  public static double[] extremes(Entry.Estimated row) {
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

  public void flush() {
    blocks.forEach(
        (key, rows) -> {
          double[] all = rows.get(0);
          rows.forEach(row -> Extremes.widen(all, row));
          List<Object> values =
              new ArrayList<>(List.of(key.recording(), key.estimator(), key.number(), rows.size()));
          Arrays.stream(all).forEach(values::add);
          db.update(SAVE_BLOCK, values.toArray());
        });
    blocks.clear();
  }
}
