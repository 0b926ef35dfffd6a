package org.cellrig.store.internal.sqlite;

import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cellrig.store.StoreException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteOpenMode;

/** One SQLite connection, whose failures name the file. Its owner lets in one thread at a time. */
public final class Database implements AutoCloseable {
  public static final int BUSY_TIMEOUT_MS = 10_000;

  /** Of one width, so that times sort as text and pandas infers one format. */
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  /** Makes a value of a row. */
  public interface Mapper<T> {
    T map(Row row) throws SQLException;
  }

  /** Looks at a row. */
  public interface Visitor {
    void visit(Row row) throws SQLException;
  }

  private final Path file;
  private final SQLiteConnection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private boolean inTransaction;
  private @Nullable StatementQueue queue;

  /** Connects with the parameters of an SQLite URI, such as {@code mode=ro}. */
  public Database(Path file, String parameters) {
    this.file = file;
    SQLiteConfig config = new SQLiteConfig();
    config.setOpenMode(SQLiteOpenMode.NOMUTEX);
    config.setBusyTimeout(BUSY_TIMEOUT_MS);
    config.setGetGeneratedKeys(false);
    // File.toURI keeps a Windows share's host in the path, where SQLite wants it.
    String path = file.toAbsolutePath().toFile().toURI().toASCIIString().substring(5);
    try {
      connection =
          (SQLiteConnection)
              config.createConnection("jdbc:sqlite:file://" + path + "?" + parameters);
    } catch (SQLException e) {
      throw StoreFailures.of(file, e);
    }
    // Transactions are begun in SQL, so the driver need not try to end one after each statement.
    connection.getConnectionConfig().setAutoCommit(false);
  }

  public Path file() {
    return file;
  }

  /** Runs SQL that is not worth keeping prepared. */
  public void execute(String sql) {
    catchUp();
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Returns the number of rows changed. */
  public int update(String sql, @Nullable Object... values) {
    catchUp();
    return run(sql, values);
  }

  /** An update that, within {@link #overlapping}, may run after this has returned. */
  public void submit(String sql, @Nullable Object... values) {
    if (queue == null) {
      run(sql, values);
    } else {
      queue.add(() -> run(sql, values));
    }
  }

  /** Lets another core run what the work submits. Every other call first waits for that. */
  public void overlapping(Runnable work) {
    try (StatementQueue later = new StatementQueue()) {
      queue = later;
      work.run();
      later.await();
    } finally {
      queue = null;
    }
  }

  private void catchUp() {
    if (queue != null) {
      queue.await();
    }
  }

  private int run(String sql, @Nullable Object[] values) {
    try {
      return bound(sql, values).executeUpdate();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  public void each(String sql, Visitor visitor, @Nullable Object... values) {
    catchUp();
    try (ResultSet results = bound(sql, values).executeQuery()) {
      Row row = new Row(results);
      while (row.advance()) {
        visitor.visit(row);
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  public <T> List<T> list(String sql, Mapper<T> mapper, @Nullable Object... values) {
    List<T> found = new ArrayList<>();
    each(sql, row -> found.add(mapper.map(row)), values);
    return found;
  }

  public <T> Optional<T> first(String sql, Mapper<T> mapper, @Nullable Object... values) {
    return list(sql, mapper, values).stream().findFirst();
  }

  /** The one number that a query gives, or 0. */
  public long number(String sql, @Nullable Object... values) {
    return first(sql, Row::whole, values).orElse(0L);
  }

  /** Does all of the work or none, on one state of the file. Inside a transaction, it joins it. */
  public <T> T transaction(String begin, Supplier<T> work) {
    if (inTransaction) {
      return work.get();
    }
    update(begin);
    inTransaction = true;
    try {
      T result = work.get();
      update("COMMIT");
      return result;
    } catch (RuntimeException | Error failure) {
      try {
        execute("ROLLBACK");
      } catch (StoreException alreadyRolledBack) {
        failure.addSuppressed(alreadyRolledBack);
      }
      throw failure;
    } finally {
      inTransaction = false;
    }
  }

  private PreparedStatement bound(String sql, @Nullable Object[] values) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int k = 0; k < values.length; k++) {
      Object value = values[k];
      statement.setObject(k + 1, value instanceof Instant at ? TIME.format(at) : value);
    }
    return statement;
  }

  private StoreException failure(SQLException cause) {
    // The driver finalises a statement that has failed, so none is kept for the next try.
    for (PreparedStatement statement : statements.values()) {
      try {
        statement.close();
      } catch (SQLException e) {
        cause.addSuppressed(e);
      }
    }
    statements.clear();
    return StoreFailures.of(file, cause);
  }

  @Override
  public void close() {
    try {
      statements.clear();
      connection.close();
    } catch (SQLException e) {
      throw StoreFailures.of(file, e);
    }
  }
}
