package org.cellrig.store.internal.edit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellrig.store.internal.entries.EntryRows;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;
import org.cellrig.store.internal.sqlite.StoreFailures;

/**
 * Notes, by triggers, the statement that takes back each row that an edit changes. So a table that
 * is added later is undone as well. The method is that of sqlite.org/undoredo.html.
 */
final class UndoLog {
  /** What is worked out again from the other tables, and the log itself. */
  private static final Set<String> NOT_LOGGED =
      Set.of("finding", "imported_age", "checkup_throughput", "edit", "undo_statement");

  /** The id of one of their rows may go to another row while it is removed, so it is no key. */
  private static final Map<String, List<String>> OWN_KEYS =
      Map.of("cell", List.of("name"), "checkup", List.of("cell", "number"));

  /** The digest of an edit that can be undone whatever has been stored since. */
  private static final String ANY = "";

  private UndoLog() {}

  /** Makes an edit so that {@link #undoLast} can take it back. */
  static void record(Database db, Plan plan) {
    long id = db.number("SELECT max(id) FROM edit") + 1;
    for (String table :
        db.list(
            "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
            Row::text)) {
      if (!NOT_LOGGED.contains(table)) {
        watch(db, table, id);
      }
    }
    plan.work().accept(db);
    db.list("SELECT name FROM sqlite_temp_master WHERE type = 'trigger'", Row::text)
        .forEach(name -> db.execute("DROP TRIGGER " + quoted(name)));
    String cells = EntryRows.JSON.valueToTree(plan.cells()).toString();
    db.update(
        "INSERT INTO edit VALUES (?, ?, ?, ?)",
        id,
        plan.text(),
        cells,
        plan.movesData() ? digest(db, cells) : ANY);
  }

  private static void watch(Database db, String table, long edit) {
    List<String> columns = db.list("SELECT name FROM pragma_table_info(?)", Row::text, table);
    List<String> key =
        OWN_KEYS.getOrDefault(
            table, db.list("SELECT name FROM pragma_table_info(?) WHERE pk > 0", Row::text, table));
    boolean looseId = OWN_KEYS.containsKey(table);
    List<String> restored = looseId ? columns.subList(1, columns.size()) : columns;
    String where = " WHERE " + pairs(key.isEmpty() ? columns : key, " IS ", "new", " AND ");
    String values =
        (looseId
                ? "nullif(' || old.id || ', (SELECT id FROM "
                    + table
                    + " WHERE id = ' || old.id || ')), "
                : "")
            + restored.stream()
                .map(column -> value("old", column))
                .collect(Collectors.joining(", "));
    Map.of(
            "INSERT", "DELETE FROM " + quoted(table) + where,
            "UPDATE",
                "UPDATE " + quoted(table) + " SET " + pairs(restored, " = ", "old", ", ") + where,
            "DELETE", "INSERT INTO " + quoted(table) + " VALUES (" + values + ")")
        .forEach(
            (event, inverse) ->
                db.execute(
                    "CREATE TEMP TRIGGER "
                        + quoted(event + " " + table)
                        + " AFTER "
                        + event
                        + " ON main."
                        + quoted(table)
                        + " BEGIN INSERT INTO undo_statement VALUES (NULL, "
                        + edit
                        + ", '"
                        + inverse
                        + "'); END"));
  }

  private static String pairs(List<String> columns, String operator, String row, String separator) {
    return columns.stream()
        .map(column -> quoted(column) + operator + value(row, column))
        .collect(Collectors.joining(separator));
  }

  /** Breaks out of the trigger's string to put in a value as a literal. */
  private static String value(String row, String column) {
    return "' || quote(" + row + "." + quoted(column) + ") || '";
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  private static String digest(Database db, String cells) {
    return db.first(
            "SELECT json_group_array(json_array(id, cell, checkup, samples) ORDER BY id) FROM recording WHERE cell IN (SELECT value FROM json_each(?))",
            Row::text,
            cells)
        .orElseThrow();
  }

  static Plan undoLast(Database db) {
    record Last(long id, String text, String cells, String digest) {}
    Last last =
        db.first(
                "SELECT * FROM edit ORDER BY id DESC LIMIT 1",
                row -> new Last(row.whole(), row.text(), row.text(), row.text()))
            .orElseThrow(() -> StoreFailures.wrongFile(db.file(), "there is no edit to undo"));
    List<String> cells = db.list("SELECT value FROM json_each(?)", Row::text, last.cells());
    boolean movesData = !last.digest().equals(ANY);
    if (movesData && !last.digest().equals(digest(db, last.cells()))) {
      throw StoreFailures.wrongFile(
          db.file(),
          "the last edit ("
              + last.text()
              + ") cannot be undone, because more has been stored for "
              + String.join(" or ", cells)
              + " since. Put it right with further edits, or from a backup");
    }
    return new Plan(
        "Undo: " + last.text(),
        List.of(),
        cells,
        movesData,
        to -> {
          to.list(
                  "SELECT statement FROM undo_statement WHERE edit = ? ORDER BY id DESC",
                  Row::text,
                  last.id())
              .forEach(to::execute);
          to.update("DELETE FROM undo_statement WHERE edit = ?", last.id());
          to.update("DELETE FROM edit WHERE id = ?", last.id());
        });
  }
}
