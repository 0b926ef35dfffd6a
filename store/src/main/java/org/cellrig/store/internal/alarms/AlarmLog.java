package org.cellrig.store.internal.alarms;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.cellrig.store.internal.entries.StudyWriter;
import org.cellrig.store.internal.format.ReadConnection;
import org.cellrig.store.internal.sqlite.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads a study's alarms and warnings, and stores acknowledgements, whether or not it is running.
 */
public final class AlarmLog implements AutoCloseable {
  private static final String EVENTS =
      " FROM event e LEFT JOIN acknowledgement a ON a.event = e.id WHERE e.level = ";
  private static final String OPEN = EVENTS + "'alarm' AND a.event IS NULL";
  private static final String OF_CELL = " AND (?1 IS NULL OR e.cell IS NULL OR e.cell = ?1)";
  private static final String COLUMNS =
      "SELECT e.id, e.at, e.cell, e.level, e.message,"
          + " ifnull((SELECT max(julianday(at)) FROM event WHERE id BETWEEN e.id - 20 AND e.id - 1)"
          + " > julianday(e.at, '+1 minute'), 0), a.at, a.user, a.note";
  private static final String NEWEST = " ORDER BY e.id DESC LIMIT ?2";

  /**
   * The alarms of a cell that nobody has acknowledged.
   *
   * @param cell null for those of the bench as a whole
   * @param last the number of the newest
   */
  public record Unacknowledged(@Nullable String cell, int alarms, long last) {}

  private final ReadConnection connection;

  public AlarmLog(Path file) {
    connection = ReadConnection.open(file);
  }

  /**
   * So many of the newest warnings, of the newest alarms, and of the newest alarms that nobody has
   * acknowledged. Each kind is fetched apart, so that a flood of one cannot hide another.
   *
   * @param cell leaves out those of other cells, unless it is null
   */
  public List<LoggedEvent> latest(@Nullable String cell, int limit) {
    return connection.read(
        db ->
            List.of(OPEN, EVENTS + "'alarm'", EVENTS + "'warning'").stream()
                .map(which -> COLUMNS + which + OF_CELL + NEWEST)
                .flatMap(sql -> db.list(sql, AlarmLog::event, cell, limit).stream())
                .distinct()
                .sorted((a, b) -> Long.compare(b.event(), a.event()))
                .toList());
  }

  /** How many alarms and warnings there are for {@link #latest} to choose from. */
  public long count(@Nullable String cell) {
    String sql = "SELECT count(*) FROM event e WHERE level IN ('alarm', 'warning')" + OF_CELL;
    return connection.read(db -> db.number(sql, cell));
  }

  public List<Unacknowledged> unacknowledged() {
    return connection.read(
        db ->
            db.list(
                "SELECT e.cell, count(*), max(e.id)" + OPEN + " GROUP BY e.cell",
                row -> new Unacknowledged(row.optionalText(), row.integer(), row.whole())));
  }

  /**
   * Acknowledges the alarms with numbers from {@code first} to {@code last}. One that has been
   * acknowledged keeps its note.
   *
   * @return how many it has acknowledged
   */
  public static int acknowledge(Path file, long first, long last, LoggedEvent.Acknowledgement by) {
    String sql =
        "INSERT INTO acknowledgement SELECT e.id, ?, e.cell, ?, ?"
            + OPEN
            + " AND e.id BETWEEN ? AND ?";
    try (StudyWriter writer = StudyWriter.besideARun(file)) {
      return writer.transaction(
          writes -> writes.database().update(sql, by.at(), by.note(), by.user(), first, last));
    }
  }

  private static LoggedEvent event(Row row) throws SQLException {
    return new LoggedEvent(
        row.whole(),
        row.instant(),
        row.optionalText(),
        row.text(),
        row.text(),
        row.flag(),
        acknowledgement(row));
  }

  private static LoggedEvent.@Nullable Acknowledgement acknowledgement(Row row)
      throws SQLException {
    Instant at = row.optionalInstant();
    return at == null ? null : new LoggedEvent.Acknowledgement(at, row.text(), row.text());
  }

  @Override
  public void close() {
    connection.close();
  }
}
