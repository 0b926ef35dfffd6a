package org.cellrig.store.internal.sqlite;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A query's current row, whose columns are taken from left to right. */
public final class Row {
  private final ResultSet results;
  private int column;

  Row(ResultSet results) {
    this.results = results;
  }

  boolean advance() throws SQLException {
    column = 0;
    return results.next();
  }

  public long whole() throws SQLException {
    return results.getLong(++column);
  }

  public int integer() throws SQLException {
    return results.getInt(++column);
  }

  public boolean flag() throws SQLException {
    return whole() != 0;
  }

  public @Nullable Integer optionalInteger() throws SQLException {
    int value = integer();
    return results.wasNull() ? null : value;
  }

  /** NaN for NULL. */
  public double real() throws SQLException {
    double value = results.getDouble(++column);
    return value == 0 && results.wasNull() ? Double.NaN : value;
  }

  public String text() throws SQLException {
    return Objects.requireNonNullElse(optionalText(), "");
  }

  public @Nullable String optionalText() throws SQLException {
    return results.getString(++column);
  }

  /** A blob, or a text in UTF-8. */
  public byte[] bytes() throws SQLException {
    return results.getBytes(++column);
  }

  public Instant instant() throws SQLException {
    return Instant.parse(text());
  }

  public @Nullable Instant optionalInstant() throws SQLException {
    String text = optionalText();
    return text == null ? null : Instant.parse(text);
  }
}
