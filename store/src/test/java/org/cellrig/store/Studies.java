package org.cellrig.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.Sample;

/** Entries for tests, and a look at a study through plain SQL. */
final class Studies {
  private Studies() {}

  static List<Entry> started(long recording, String cell, Integer checkup, double benchTimeS) {
    return List.of(
        new Entry.CellAdded(cell, 2, 4.2, 3),
        new Entry.RecordingStarted(recording, cell, "test", checkup, 25, benchTimeS));
  }

  static List<Entry> logged(long recording, long firstSeq, List<Sample> samples) {
    List<Entry> entries = new ArrayList<>();
    samples.forEach(
        s -> entries.add(new Entry.SampleLogged(recording, firstSeq + entries.size(), s)));
    return entries;
  }

  static List<List<Object>> query(Path file, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
        Statement statement = connection.createStatement()) {
      List<List<Object>> rows = new ArrayList<>();
      ResultSet results = statement.execute(sql) ? statement.getResultSet() : null;
      while (results != null && results.next()) {
        List<Object> row = new ArrayList<>();
        for (int k = 1; k <= results.getMetaData().getColumnCount(); k++) {
          row.add(results.getObject(k));
        }
        rows.add(row);
      }
      return rows;
    }
  }
}
