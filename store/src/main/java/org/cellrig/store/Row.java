package org.cellrig.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A query's current row, whose columns are taken from left to right. */
final class Row {
  private final ResultSet results;
  private int column;

  Row(ResultSet results) {
    this.results = results;
  }

  boolean advance() throws SQLException {
    column = 0;
    return results.next();
  }

  long whole() throws SQLException {
    return results.getLong(++column);
  }

  int integer() throws SQLException {
    return results.getInt(++column);
  }

  boolean flag() throws SQLException {
    return whole() != 0;
  }

  @Nullable Integer optionalInteger() throws SQLException {
    int value = integer();
    return results.wasNull() ? null : value;
  }

  /** NaN for NULL. */
  double real() throws SQLException {
    double value = results.getDouble(++column);
    return value == 0 && results.wasNull() ? Double.NaN : value;
  }

  String text() throws SQLException {
    return Objects.requireNonNullElse(optionalText(), "");
  }

  @Nullable String optionalText() throws SQLException {
    return results.getString(++column);
  }

  Instant instant() throws SQLException {
    return Instant.parse(text());
  }

  @Nullable Instant optionalInstant() throws SQLException {
    String text = optionalText();
    return text == null ? null : Instant.parse(text);
  }
}
