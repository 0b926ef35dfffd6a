package org.cellrig.store.internal.entries;

import java.sql.SQLException;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.internal.sqlite.Row;
import org.jspecify.annotations.Nullable;

/** The queries for recordings, steps and checkups, and the values that their rows make. */
public final class StoredRows {
  public static final String RECORDINGS =
      "SELECT id, cell, name, checkup, temperature_c, bench_time_s, ended, spoiled, samples,"
          + " first_s, last_s, source_hash, source_format, started_at, source_warnings"
          + " FROM recording ";

  public static final String STEPS = "SELECT * FROM step ";

  public static final String CHECKUPS =
      "SELECT cell, number, capacity_ah, soh, capacity_method, cycle, bench_time_s FROM checkup ";

  public static final String LAST_RECORDING_ID =
      "SELECT max(ifnull((SELECT max(id) FROM recording), 0), ifnull(max(id), 0)) FROM removed_recording";

  private StoredRows() {}

  public static StoredRecording recording(Row row) throws SQLException {
    return new StoredRecording(
        row.whole(),
        row.text(),
        row.text(),
        row.optionalInteger(),
        row.real(),
        row.real(),
        row.flag(),
        row.optionalText(),
        row.whole(),
        row.real(),
        row.real(),
        source(row));
  }

  private static StoredRecording.@Nullable Source source(Row row) throws SQLException {
    String hash = row.optionalText();
    return hash == null
        ? null
        : new StoredRecording.Source(
            hash, row.text(), row.optionalInstant(), row.text().lines().toList());
  }

  public static StoredStep step(Row row) throws SQLException {
    return new StoredStep(
        row.whole(),
        row.integer(),
        row.integer(),
        row.optionalInteger(),
        row.text(),
        row.real(),
        row.real(),
        row.whole(),
        row.real(),
        row.optionalText());
  }

  public static StoredCheckup checkup(Row row) throws SQLException {
    return new StoredCheckup(
        row.text(),
        row.integer(),
        row.real(),
        row.real(),
        row.optionalText(),
        row.optionalInteger(),
        row.real());
  }
}
