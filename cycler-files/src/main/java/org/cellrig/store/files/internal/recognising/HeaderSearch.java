package org.cellrig.store.files.internal.recognising;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.internal.decoding.Lines;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Row;
import org.cellrig.store.files.internal.readings.Unit;
import org.jspecify.annotations.Nullable;

/** Finds the header of a sheet under whatever stands above it, and with it the delimiter. */
final class HeaderSearch {
  /** Enough rows to see how numbers and dates are written, and which sensors work. */
  private static final int SAMPLE_ROWS = 500;

  private static final int LISTED_HEADINGS = 30;
  private static final int LINES_ABOVE = 8;
  private static final int SETTINGS_LINES = 12;

  private final Map<Quantity, String> chosen;
  private final Notes notes;
  private final List<Row> below = new ArrayList<>();
  private final List<Row> above = new ArrayList<>();
  private final Deque<Row> unread = new ArrayDeque<>();
  private final StatedStart start = new StatedStart();
  private Optional<Format> titled = Optional.empty();
  private @Nullable Header header;
  private @Nullable Header nearest;
  private boolean cutShort;

  /** A header, the few lines above it, and the first rows below it, which have been consumed. */
  record Found(Header header, List<Row> above, List<Row> below, StatedStart start) {}

  HeaderSearch(Map<Quantity, String> chosen, Notes notes) {
    this.chosen = new HashMap<>(chosen);
    this.notes = notes;
  }

  /** The last line with time, voltage and current in it before the first row of numbers. */
  Optional<Found> search(Lines lines) throws IOException {
    Optional<Found> found = searchOn(lines);
    int next = found.map(this::longerTable).orElse(-1);
    if (next < 0) {
      return found;
    }
    notes.warnAt(
        found.orElseThrow().header().line(), "a short table above the measurements was left out");
    unread.addAll(found.orElseThrow().below().subList(next, found.orElseThrow().below().size()));
    return searchOn(lines);
  }

  /** Where another header follows a few rows, such as those of a test's settings; or else -1. */
  private int longerTable(Found found) {
    List<Row> rows = found.below();
    for (int at = 1; at <= SETTINGS_LINES && rows.size() > 3 * at; at++) {
      Row row = rows.get(at).copy();
      for (char delimiter : "\t;,".toCharArray()) {
        row.split(delimiter);
        List<String> texts = row.texts();
        if (isWordy(texts)
            && !texts.equals(found.header().texts())
            && Header.of(0, delimiter, titled, texts, List.of(), chosen).missing().isEmpty()) {
          return at;
        }
      }
    }
    return -1;
  }

  private static boolean isWordy(List<String> texts) {
    return texts.size() > 2 && texts.stream().allMatch(text -> Double.isNaN(Numbers.either(text)));
  }

  private boolean next(Lines lines, Row row) throws IOException {
    if (unread.isEmpty()) {
      return lines.next(row);
    }
    row.setTo(unread.remove());
    return true;
  }

  private Optional<Found> searchOn(Lines lines) throws IOException {
    header = null;
    below.clear();
    above.clear();
    List<Row> recent = new ArrayList<>();
    Row row = new Row(notes);
    long chars = 0;
    for (int count = 0; next(lines, row); count++) {
      String line = row.line();
      chars += line.length();
      if (count > Limits.PREAMBLE_LINES || chars > Limits.PREAMBLE_CHARS) {
        cutShort = true;
        break;
      }
      if (line.isBlank()) {
        continue;
      }
      titled = titled.or(() -> Format.byTitle(line));
      start.offer(line);
      // BioLogic names the technique on line 4, and logs no current for this one.
      if (row.number() == 4 && isBiologic() && line.startsWith("Open Circuit Voltage")) {
        chosen.putIfAbsent(Quantity.CURRENT, Quantity.NONE);
      }
      if (header == null || !isData(row, header)) {
        consider(row, recent);
      }
      if (header != null && isData(row, header)) {
        below.add(row.copy());
        return Optional.of(complete(header, lines, row));
      }
      recent.add(row.copy());
      if (recent.size() > LINES_ABOVE) {
        recent.remove(0);
      }
    }
    return Optional.empty();
  }

  private boolean isBiologic() {
    return titled.equals(Optional.of(Format.BIOLOGIC));
  }

  private void consider(Row row, List<Row> recent) {
    for (char delimiter : Row.DELIMITERS.toCharArray()) {
      // BioLogic lists its settings in columns padded with blanks, some named like measurements.
      if (delimiter == ' ' && isBiologic()) {
        break;
      }
      row.split(delimiter);
      List<String> texts = row.texts();
      long words =
          texts.stream().filter(t -> !t.isEmpty() && Double.isNaN(Numbers.either(t))).count();
      if (texts.size() < 2 || (words < 2 && chosen.isEmpty() && nearest != null)) {
        continue;
      }
      Header candidate = Header.of(row.number(), delimiter, titled, texts, List.of(), chosen);
      int missing = candidate.missing().size();
      if (missing == 0) {
        row.checkWidth();
        header = candidate;
        below.clear();
        above.clear();
        above.addAll(recent);
        return;
      }
      if (nearest == null || isNearer(candidate, words, nearest)) {
        nearest = candidate;
      }
    }
    if (header != null) {
      below.add(row.copy());
    }
  }

  /** A line of settings has numbers among its words, and a header seldom has. */
  private static boolean isNearer(Header candidate, long words, Header best) {
    boolean wordy = candidate.delimiter() != ' ' && isWordy(candidate.texts());
    if (wordy != (best.delimiter() != ' ' && isWordy(best.texts()))
        && Math.abs(candidate.missing().size() - best.missing().size()) < 3) {
      return wordy;
    }
    return candidate.missing().size() < best.missing().size() || isWider(candidate, words, best);
  }

  /** Of two lines that name as little, the one with more words is more likely the header. */
  private static boolean isWider(Header candidate, long words, Header best) {
    return candidate.delimiter() != ' '
        && (best.delimiter() == ' ' || words > best.headings().size())
        && candidate.missing().size() == best.missing().size();
  }

  private static boolean isData(Row row, Header header) {
    row.split(header.delimiter());
    int column = header.matches(Quantity.VOLTAGE).get(0).heading().column();
    return !Double.isNaN(Numbers.either(row.text(column).replaceFirst(" ?m?V$", "")));
  }

  private Found complete(Header found, Lines lines, Row row) throws IOException {
    for (long chars = 0;
        (!unread.isEmpty() || (below.size() < SAMPLE_ROWS && chars < Limits.PREAMBLE_CHARS))
            && next(lines, row); ) {
      below.add(row.copy());
      chars += row.line().length();
    }
    below.forEach(each -> each.split(found.delimiter()));
    above.forEach(each -> each.split(found.delimiter()));
    Row first = below.get(0);
    boolean units = false;
    for (Quantity quantity : List.of(Quantity.VOLTAGE, Quantity.CURRENT)) {
      for (Header.Match match : found.matches(quantity)) {
        units |= Unit.of(quantity, first.text(match.heading().column())).isPresent();
      }
    }
    Header result = found;
    if (units) {
      List<String> texts = below.remove(0).texts();
      List<String> bare = texts.stream().map(t -> t.replaceAll("^[\\[(]|[])]$|^-$", "")).toList();
      Header joined =
          Header.of(found.line(), found.delimiter(), titled, found.texts(), bare, chosen);
      result = joined.missing().isEmpty() ? joined : found;
    }
    return new Found(result, List.copyOf(above), List.copyOf(below), start);
  }

  /** Why nothing was found, on any of the sheets searched. */
  DataFileException failure() {
    if (header != null) {
      String where = below.isEmpty() ? "" : ". Next comes " + Notes.quote(below.get(0).line());
      return notes.errorAt(header.line(), "no rows of measurements follow this header" + where);
    }
    if (nearest == null) {
      return notes.error(
          "no table with time, current and voltage columns was found"
              + (cutShort ? " within the limit of " + Limits.PREAMBLE_LINES + " lines" : ""));
    }
    List<String> texts = nearest.texts();
    if (texts.size() == Limits.COLUMNS) {
      return notes.errorAt(
          nearest.line(), "the limit of " + Limits.COLUMNS + " columns is reached");
    }
    List<String> missing = nearest.missing().stream().map(this::asked).toList();
    return notes.errorAt(
        nearest.line(),
        "found no column for "
            + String.join(" or ", missing)
            + " among "
            + texts.stream()
                .limit(LISTED_HEADINGS)
                .map(Notes::quote)
                .collect(Collectors.joining(", "))
            + (texts.size() > LISTED_HEADINGS ? ", ..." : "")
            + ". Say which it is, by heading or by number from 1, with"
            + nearest.missing().stream()
                .map(quantity -> " --column " + quantity.flag() + "=HEADING")
                .collect(Collectors.joining()));
  }

  private String asked(Quantity quantity) {
    String wanted = chosen.get(quantity);
    return quantity.flag() + (wanted == null ? "" : " named " + Notes.quote(wanted));
  }
}
