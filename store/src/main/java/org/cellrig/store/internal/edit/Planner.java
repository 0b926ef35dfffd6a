package org.cellrig.store.internal.edit;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.internal.entries.StoredRows;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;
import org.cellrig.store.internal.sqlite.StoreFailures;
import org.jspecify.annotations.Nullable;

/** Checks an edit against a study, and works out its statements. It only reads. */
final class Planner {
  /** They say what happened, and so outlast the cell that they are about. */
  private static final Set<String> HISTORY = Set.of("event", "note", "change", "state_change");

  private final Database db;

  Planner(Database db) {
    this.db = db;
  }

  Plan plan(Edit edit) {
    if (edit instanceof Edit.Remove e) {
      return remove(e.what());
    } else if (edit instanceof Edit.RenameCell e) {
      return renameCell(e.cell(), e.name());
    } else if (edit instanceof Edit.RenameRecording e) {
      List<StoredRecording> one = List.of(recording(e.recording()));
      return new Plan(
          "Rename recording " + e.recording() + " to " + checked(e.name()),
          one,
          List.of(),
          false,
          to -> to.update("UPDATE recording SET name = ? WHERE id = ?", e.name(), e.recording()));
    } else if (edit instanceof Edit.Reassign e) {
      return reassign(e);
    } else if (edit instanceof Edit.SetType e) {
      requireAtRest(requireCell(e.cell()));
      return new Plan(
          "Make " + e.cell() + " a cell of the type " + checked(e.cellType()),
          List.of(),
          List.of(e.cell()),
          false,
          to ->
              to.update(
                  "INSERT INTO cell_label (cell, cell_type) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET cell_type = ?2",
                  e.cell(),
                  e.cellType()));
    } else if (edit instanceof Edit.Exclude e) {
      return exclude(e);
    } else if (edit instanceof Edit.Include e) {
      return include(e);
    }
    return UndoLog.undoLast(db);
  }

  private Plan remove(Edit.Selection what) {
    List<StoredRecording> recordings = select(what);
    List<String> cells = cellsOf(what, recordings);
    cells.forEach(this::requireAtRest);
    return new Plan(
        "Remove " + describe(what),
        recordings,
        cells,
        true,
        to -> {
          for (StoredRecording it : recordings) {
            to.update("INSERT INTO removed_recording VALUES (?)", it.id());
            to.update("DELETE FROM recording WHERE id = ?", it.id());
          }
          dropEmptyCheckups(to, recordings);
          if (what.isWholeCell()) {
            tablesOfCells(to).stream()
                .filter(table -> !HISTORY.contains(table))
                .forEach(
                    table -> to.update("DELETE FROM " + table + " WHERE cell = ?", what.cell()));
            to.update("DELETE FROM cell WHERE name = ?", what.cell());
          }
        });
  }

  private Plan renameCell(String cell, String name) {
    requireAtRest(requireCell(cell));
    if (hasCell(checked(name))) {
      throw refusal(
          "there is a cell " + name + " already. To join the two, reassign the recordings of one");
    }
    return new Plan(
        "Rename cell " + cell + " to " + name,
        List.of(),
        List.of(cell, name),
        true,
        to -> {
          to.update("DELETE FROM finding WHERE cell = ?", cell);
          to.update("UPDATE cell SET name = ? WHERE name = ?", name, cell);
          tablesOfCells(to)
              .forEach(
                  table ->
                      to.update("UPDATE " + table + " SET cell = ? WHERE cell = ?", name, cell));
          to.update(
              "UPDATE model_file SET cells = (SELECT json_group_array(iif(value = ?2, ?1, value)) FROM json_each(cells))"
                  + " WHERE ?2 IN (SELECT value FROM json_each(cells))",
              name,
              cell);
          // Under either name, the campaign must find the cell finished, and not begin it anew.
          to.update(
              "INSERT OR IGNORE INTO saved_state SELECT substr(key, 1, length(key) - length(?2)) || ?1, state"
                  + " FROM saved_state WHERE substr(key, -1 - length(?2)) = '/' || ?2",
              name,
              cell);
        });
  }

  private Plan reassign(Edit.Reassign edit) {
    List<StoredRecording> recordings = select(edit.what());
    String toCell = edit.toCell() == null ? null : checked(edit.toCell());
    List<String> cells =
        Stream.concat(cellsOf(edit.what(), recordings).stream(), Stream.ofNullable(toCell))
            .distinct()
            .toList();
    cells.forEach(this::requireAtRest);
    String place =
        Stream.of(
                edit.toAging()
                    ? "aging"
                    : edit.toCheckup() == null ? null : "checkup " + edit.toCheckup(),
                toCell == null ? null : (hasCell(toCell) ? "cell " : "the new cell ") + toCell)
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" of "));
    Set<String> joined = new TreeSet<>();
    for (StoredRecording it : recordings) {
      if (toCell != null
          && !toCell.equals(it.cell())
          && edit.toCheckup() == null
          && !edit.toAging()
          && it.checkup() != null
          && !checkups(toCell, it.checkup()).isEmpty()) {
        joined.add(String.valueOf(it.checkup()));
      }
    }
    String joining =
        joined.isEmpty()
            ? ""
            : ", joining what its checkups " + String.join(", ", joined) + " hold already";
    return new Plan(
        "Reassign " + describe(edit.what()) + " to " + place + joining,
        recordings,
        cells,
        true,
        to -> {
          for (StoredRecording it : recordings) {
            move(
                to,
                it,
                toCell == null ? it.cell() : toCell,
                edit.toAging() ? null : edit.toCheckup() == null ? it.checkup() : edit.toCheckup());
          }
          dropEmptyCheckups(to, recordings);
        });
  }

  private static void move(
      Database to, StoredRecording recording, String cell, @Nullable Integer checkup) {
    to.update("INSERT INTO cell (name) VALUES (?) ON CONFLICT DO NOTHING", cell);
    to.update(
        "UPDATE recording SET cell = ?, checkup = ? WHERE id = ?", cell, checkup, recording.id());
    if (!cell.equals(recording.cell())) {
      to.update("DELETE FROM span WHERE recording = ?", recording.id());
    }
    if (checkup != null) {
      to.update(
          "INSERT INTO checkup (cell, number, cycle, bench_time_s) VALUES (?, ?,"
              + " (SELECT cycle FROM checkup WHERE cell = ? AND number = ?), ?) ON CONFLICT DO NOTHING",
          cell,
          checkup,
          recording.cell(),
          recording.checkup(),
          recording.benchTimeS() + recording.lastS());
    }
  }

  private static void dropEmptyCheckups(Database to, List<StoredRecording> left) {
    for (StoredRecording it : left) {
      if (to.number(
              "SELECT count(*) FROM recording WHERE cell = ? AND checkup = ?",
              it.cell(),
              it.checkup())
          == 0) {
        to.update("DELETE FROM checkup WHERE cell = ? AND number = ?", it.cell(), it.checkup());
        to.update("DELETE FROM exclusion WHERE cell = ? AND checkup = ?", it.cell(), it.checkup());
        to.update("DELETE FROM finding WHERE cell = ? AND checkup = ?", it.cell(), it.checkup());
      }
    }
  }

  private Plan exclude(Edit.Exclude edit) {
    List<Integer> numbers = requireCheckups(edit.cell(), edit.checkup());
    return new Plan(
        "Keep "
            + describeCheckups(edit.cell(), edit.checkup())
            + " out of fits: "
            + checked(edit.reason()),
        List.of(),
        List.of(edit.cell()),
        false,
        to ->
            numbers.forEach(
                n ->
                    to.update(
                        "INSERT INTO exclusion VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET reason = ?3",
                        edit.cell(),
                        n,
                        edit.reason())));
  }

  private Plan include(Edit.Include edit) {
    requireCheckups(edit.cell(), edit.checkup());
    String which = " FROM exclusion WHERE cell = ? AND checkup = ifnull(?, checkup)";
    String what = describeCheckups(edit.cell(), edit.checkup());
    if (db.number("SELECT count(*)" + which, edit.cell(), edit.checkup()) == 0) {
      throw refusal("nothing keeps " + what + " out of fits");
    }
    return new Plan(
        "Let " + what + " into fits again",
        List.of(),
        List.of(edit.cell()),
        false,
        to -> to.update("DELETE" + which, edit.cell(), edit.checkup()));
  }

  private List<StoredRecording> select(Edit.Selection what) {
    if (!what.recordings().isEmpty()) {
      return what.recordings().stream().distinct().map(this::recording).toList();
    }
    String cell = requireCell(Objects.requireNonNull(what.cell()));
    if (what.checkup() != null) {
      requireCheckups(cell, what.checkup());
    }
    return db.list(
        StoredRows.RECORDINGS + "WHERE cell = ?1 AND (?2 IS NULL OR checkup = ?2) ORDER BY id",
        StoredRows::recording,
        cell,
        what.checkup());
  }

  private static List<String> cellsOf(Edit.Selection what, List<StoredRecording> recordings) {
    return Stream.concat(
            Stream.ofNullable(what.cell()), recordings.stream().map(StoredRecording::cell))
        .distinct()
        .toList();
  }

  private static String describe(Edit.Selection what) {
    if (what.recordings().isEmpty()) {
      return what.checkup() == null
          ? "all of cell " + what.cell()
          : "checkup " + what.checkup() + " of " + what.cell();
    }
    return (what.recordings().size() == 1 ? "recording " : "recordings ")
        + what.recordings().stream().map(String::valueOf).collect(Collectors.joining(", "));
  }

  private static String describeCheckups(String cell, @Nullable Integer checkup) {
    return (checkup == null ? "the checkups" : "checkup " + checkup) + " of " + cell;
  }

  private static List<String> tablesOfCells(Database db) {
    return db.list(
        "SELECT t.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table' AND c.name = 'cell'",
        Row::text);
  }

  private StoredRecording recording(long id) {
    return db.first(StoredRows.RECORDINGS + "WHERE id = ?", StoredRows::recording, id)
        .orElseThrow(
            () -> refusal("there is no recording " + id + ". 'cellrig edit list' shows them"));
  }

  private boolean hasCell(String cell) {
    return db.number("SELECT count(*) FROM cell WHERE name = ?", cell) > 0;
  }

  private String requireCell(String cell) {
    if (!hasCell(cell)) {
      throw refusal(
          "there is no cell "
              + cell
              + ". It has: "
              + String.join(", ", db.list("SELECT name FROM cell ORDER BY id", Row::text)));
    }
    return cell;
  }

  private List<Integer> checkups(String cell, @Nullable Integer number) {
    return db.list(
        "SELECT number FROM checkup WHERE cell = ? AND number = ifnull(?, number) ORDER BY number",
        Row::integer,
        cell,
        number);
  }

  private List<Integer> requireCheckups(String cell, @Nullable Integer number) {
    List<Integer> numbers = checkups(requireCell(cell), number);
    if (numbers.isEmpty()) {
      throw refusal(
          cell
              + " has no checkup"
              + (number == null ? "" : " " + number + ". It has: " + checkups(cell, null)));
    }
    return numbers;
  }

  /** A campaign's saved place in a cell's test goes by the cell's name and its recordings' ids. */
  private void requireAtRest(String cell) {
    String state =
        db.first("SELECT state FROM cell_now WHERE cell = ?", Row::text, cell).orElse("finished");
    if (!state.equals("finished")) {
      throw refusal(
          cell
              + " is "
              + state
              + ", and its campaign needs its recordings as they are to go on. Until it has finished, you can keep its checkups out of fits");
    }
  }

  private String checked(String text) {
    if (text.isBlank()
        || !text.equals(text.strip())
        || text.chars().anyMatch(Character::isISOControl)) {
      throw refusal("a name or a reason must be one line, not empty, with no blank at either end");
    }
    return text;
  }

  private StoreException refusal(String why) {
    return StoreFailures.wrongFile(db.file(), why);
  }
}
