package org.cellrig.store.files.internal.recognising;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellrig.store.files.internal.readings.Field;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Row;
import org.jspecify.annotations.Nullable;

/** Keeps the rows of several cells in one table from being read as one cell's. */
final class Channels {
  private static final int LISTED = 20;

  private final Field field;
  private final @Nullable String wanted;
  private final Notes notes;
  private final Set<String> seen = new LinkedHashSet<>();
  private String last = "";
  private double lastS = Double.NaN;

  private Channels(Field field, @Nullable String wanted, Notes notes) {
    this.field = field;
    this.wanted = wanted;
    this.notes = notes;
  }

  /** Watches the column of channels, unless it holds measurements or, as Landt's, counts rows. */
  static Optional<Channels> of(
      @Nullable Field field, List<Row> sample, @Nullable String wanted, Notes notes) {
    if (field == null) {
      if (wanted != null) {
        notes.warn(
            "no column names a channel, so --channel was not used; --column channel=HEADING names it");
      }
      return Optional.empty();
    }
    long distinct = sample.stream().map(row -> row.text(field.column())).distinct().count();
    boolean measured =
        sample.stream().anyMatch(row -> Numbers.either(row.text(field.column())) % 1 > 0);
    return wanted == null && (measured || 2 * distinct > sample.size())
        ? Optional.empty()
        : Optional.of(new Channels(field, wanted, notes));
  }

  /** Whether a row is of the channel that is read. */
  boolean takes(Row row, double timeS) {
    if (!row.holds(field.column(), last) && !row.isEmpty(field.column())) {
      boolean first = last.isEmpty();
      last = row.text(field.column());
      boolean back = seen.contains(last) || timeS < lastS;
      if (seen.size() < LISTED) {
        seen.add(last);
      }
      if (wanted == null && back) {
        throw notes.errorAt(
            row.number(),
            "the table holds several cells: "
                + listed()
                + ". Pick one with --channel NAME, or say --column channel=none if it is one cell");
      }
      if (wanted == null && !first) {
        notes.warnAt(
            row.number(),
            Notes.quote(field.heading())
                + " changes, and the rows were read as one cell's; --channel picks one",
            Notes.quote(last));
      }
    }
    lastS = timeS;
    return wanted == null || wanted.equalsIgnoreCase(last);
  }

  /** Refuses a table in which no row was of the channel that a person named. */
  void requireFound(int rows) {
    if (wanted != null && rows == 0) {
      throw notes.error("no row is of channel " + Notes.quote(wanted) + ": " + listed());
    }
  }

  private String listed() {
    return Notes.quote(field.heading())
        + " has "
        + seen.stream().map(Notes::quote).collect(Collectors.joining(", "));
  }
}
