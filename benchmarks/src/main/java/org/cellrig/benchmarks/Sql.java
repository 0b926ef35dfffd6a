package org.cellrig.benchmarks;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A study as a script sees it. */
final class Sql implements AutoCloseable {
  private final Connection connection;

  Sql(Path folder) throws SQLException {
    connection = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("lab.db"));
  }

  static long samplesIn(Path folder) throws SQLException {
    try (Sql sql = new Sql(folder)) {
      return (long) sql.number("SELECT sum(samples) FROM recordings");
    }
  }

  double number(String query) throws SQLException {
    return Double.parseDouble(text(query));
  }

  String text(String query) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      if (!result.next() || result.getString(1) == null) {
        throw new SQLException("no result: " + query);
      }
      return result.getString(1);
    }
  }

  void change(String update) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(update);
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
