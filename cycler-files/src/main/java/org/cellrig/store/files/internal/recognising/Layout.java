package org.cellrig.store.files.internal.recognising;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.ReadOptions.DateOrder;
import org.cellrig.store.files.ReadOptions.Decimal;
import org.cellrig.store.files.internal.readings.Field;
import org.cellrig.store.files.internal.readings.Field.Origin;
import org.cellrig.store.files.internal.readings.Heading;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Row;
import org.cellrig.store.files.internal.readings.Times;
import org.cellrig.store.files.internal.readings.Unit;
import org.cellrig.store.files.internal.recognising.Header.Match;

/** Settles, from a header and the first rows under it, which column holds what and in what form. */
final class Layout {
  private static final int LISTED_HEADINGS = 8;

  /** The longest that a logger waits before its first row. */
  private static final double FIRST_ROW_S = 600;

  /** Headings that say nothing of when the clock began. */
  private static final Pattern PLAIN_TIME =
      Pattern.compile(
          "time|timeofday|clocktime|timestamp|realtime|systemtime|zeit|uhrzeit|时间|時間|시간|время");

  private final Header header;
  private final List<Row> rows;
  private final ReadOptions options;
  private final Map<Quantity, String> units;
  private final Notes notes;
  private final Map<Quantity, Field> fields = new EnumMap<>(Quantity.class);

  private final Set<Heading> sensorHeadings = new HashSet<>();

  private Layout(Header header, List<Row> rows, ReadOptions options, Notes notes) {
    this.header = header;
    this.rows = rows;
    this.options = options;
    this.units = Quantity.byFlags(options.units(), "--unit", notes);
    this.notes = notes;
  }

  static Map<Quantity, Field> of(Header header, List<Row> rows, ReadOptions options, Notes notes) {
    Layout layout = new Layout(header, rows, options, notes);
    header.chosen().forEach(layout::checkFound);
    layout.clocks();
    for (Quantity quantity : Quantity.named()) {
      if (quantity.isTemperature()) {
        layout.sensor(quantity);
      } else if (quantity == Quantity.CURRENT) {
        layout.current();
      } else if (!quantity.isTime() && !quantity.isCurrent() && quantity != Quantity.DATE) {
        layout.free(quantity).stream().findFirst().ifPresent(m -> layout.add(quantity, m));
      }
    }
    layout.reportUnreadTemperatures();
    return layout.fields;
  }

  private void current() {
    free(Quantity.CURRENT).stream().findFirst().ifPresent(match -> add(Quantity.CURRENT, match));
    List<Match> charging = free(Quantity.CHARGE_CURRENT);
    List<Match> discharging = free(Quantity.DISCHARGE_CURRENT);
    if (!header.has(Quantity.CURRENT)
        && !header.isDeclined(Quantity.CURRENT)
        && !charging.isEmpty()
        && !discharging.isEmpty()) {
      Field in = field(Quantity.CURRENT, charging.get(0)).orElseThrow();
      fields.put(
          Quantity.CURRENT, in.with(field(Quantity.CURRENT, discharging.get(0)).orElseThrow()));
    }
  }

  private void reportUnreadTemperatures() {
    List<String> unread =
        header.headings().stream()
            .filter(
                heading ->
                    !isTaken(heading)
                        && (TemperatureColumns.looksLikeOne(heading)
                            || sensorHeadings.contains(heading)))
            .filter(
                heading ->
                    count(row -> !Double.isNaN(Numbers.either(row.text(heading.column())))) > 0
                        || count(row -> !row.isEmpty(heading.column())) == 0)
            .map(heading -> Notes.quote(heading.text()))
            .toList();
    if (!unread.isEmpty() && !header.chosen().containsKey(Quantity.TEMPERATURE)) {
      notes.warn(
          "what looks like a temperature in "
              + String.join(", ", unread.subList(0, Math.min(unread.size(), LISTED_HEADINGS)))
              + (unread.size() > LISTED_HEADINGS ? ", ..." : "")
              + " was not read; --column temperature=HEADING picks the cell's");
    }
  }

  private void checkFound(Quantity quantity, String wanted) {
    if (!header.isDeclined(quantity) && !header.has(quantity)) {
      throw notes.errorAt(
          header.line(),
          "no column is named "
              + Notes.quote(wanted)
              + ", as --column "
              + quantity.flag()
              + " says");
    }
  }

  /** Headings such as "Time" and "Timestamp" stand over dates and durations alike. */
  private void clocks() {
    List<Match> candidates = new ArrayList<>(header.matches(Quantity.TIME));
    for (Match match : candidates) {
      if (!fields.containsKey(Quantity.TIME) && !holdsDates(match, false)) {
        add(Quantity.TIME, match);
      }
    }
    free(Quantity.STEP_TIME).stream()
        .filter(match -> !holdsDates(match, false))
        .findFirst()
        .ifPresent(match -> add(Quantity.STEP_TIME, match));
    candidates.addAll(0, header.matches(Quantity.DATE));
    candidates.addAll(header.matches(Quantity.STEP_TIME));
    candidates.removeIf(this::isTaken);
    Optional<Match> date = candidates.stream().filter(m -> holdsDates(m, true)).findFirst();
    if (date.isPresent() && !header.isDeclined(Quantity.DATE)) {
      dates(date.get().heading(), timeOfDay(date.get().heading()));
    } else if (fields.isEmpty() && !candidates.isEmpty()) {
      add(Quantity.TIME, candidates.get(0));
    }
    if (fields.isEmpty()) {
      throw notes.errorAt(header.line(), "no column holds the time. Name it with --column time=");
    }
  }

  /** Whether a column holds dates. A spreadsheet's day numbers count only if dates are expected. */
  private boolean holdsDates(Match match, boolean expected) {
    Heading heading = match.heading();
    Field dayFirst = Field.date(Quantity.DATE, heading, mark(heading), DateOrder.DMY);
    Field other = Field.date(Quantity.DATE, heading, mark(heading), order());
    Predicate<Row> isDate =
        row ->
            (dayFirst.read(row) > 0 || other.read(row) > 0)
                && (expected || !(Numbers.either(row.text(heading.column())) < 1e11));
    long filled = count(row -> !row.isEmpty(heading.column()));
    return filled > 0 && 2 * count(isDate) > filled;
  }

  private DateOrder order() {
    return options.dates() == null ? DateOrder.MDY : options.dates();
  }

  /** The column that holds the time of day, where that of the dates holds only the day. */
  private Optional<Field> timeOfDay(Heading date) {
    boolean daysOnly =
        count(row -> row.text(date.column()).contains(":")) == 0
            && count(
                    row ->
                        Field.date(Quantity.DATE, date, mark(date), order()).read(row) % Times.DAY_S
                            > 0)
                == 0;
    for (Heading heading : header.headings()) {
      boolean named =
          heading.parts().stream()
              .anyMatch(
                  parts ->
                      (parts.unit().isEmpty() || parts.marked())
                          && PLAIN_TIME.matcher(parts.name()).matches());
      Field clock = new Field(Quantity.TIME, heading, Unit.BASE, Origin.FILE, '.', order());
      double firstS =
          rows.stream().mapToDouble(clock::read).filter(Double::isFinite).findFirst().orElse(0);
      // An elapsed time starts at about 0, and does not stop short of a day.
      if (daysOnly
          && named
          && firstS > FIRST_ROW_S
          && count(row -> clock.read(row) >= Times.DAY_S) == 0
          && 2 * count(row -> row.text(heading.column()).matches(".*\\d:\\d+:\\d.*"))
              > rows.size()) {
        fields.values().removeIf(field -> field.reads(heading.column()));
        return Optional.of(clock);
      }
    }
    return Optional.empty();
  }

  private void dates(Heading heading, Optional<Field> timeOfDay) {
    Field stated = Field.date(Quantity.DATE, heading, mark(heading), order());
    Field dayFirst = Field.date(Quantity.DAY_FIRST_DATE, heading, mark(heading), DateOrder.DMY);
    timeOfDay.ifPresent(stated::with);
    timeOfDay.ifPresent(dayFirst::with);
    fields.put(Quantity.DATE, stated);
    // Only a year in front, a month's name or a plain number leaves no doubt for later rows.
    String doubtful = "\\D*\\d{1,2}[-./ ]\\d{1,2}[-./ ]\\d.*";
    if (options.dates() == null && count(row -> row.text(heading.column()).matches(doubtful)) > 0) {
      fields.put(Quantity.DAY_FIRST_DATE, dayFirst);
    }
  }

  /** Takes the first sensor that is connected, or else the first, so that it is reported dead. */
  private void sensor(Quantity quantity) {
    List<Field> sensors = new ArrayList<>();
    List<Match> candidates = new ArrayList<>(free(quantity));
    if (!header.chosen().containsKey(quantity)) {
      header.headings().stream()
          .filter(heading -> !isTaken(heading) && !header.isChosen(heading))
          .forEach(
              heading -> TemperatureColumns.match(quantity, heading).ifPresent(candidates::add));
    }
    for (Match match : candidates) {
      int next = match.heading().column() + 1;
      boolean unitBeside =
          next < header.headings().size()
              && header.headings().get(next).text().equalsIgnoreCase("units");
      String unit = unitBeside ? rows.get(0).text(next) : match.unit();
      if (!unit.isEmpty()
          || !match.name().matches("aux\\d*")
          || header.chosen().containsKey(quantity)) {
        field(quantity, new Match(match.heading(), match.name(), unit, 0)).ifPresent(sensors::add);
      }
    }
    sensors.forEach(sensor -> sensorHeadings.add(header.headings().get(sensor.column())));
    sensors.stream()
        .filter(
            f -> count(row -> Quantity.isPossibleTemperature(f.read(row)) && f.read(row) != 0) > 0)
        .findFirst()
        .or(() -> sensors.stream().findFirst())
        .ifPresent(field -> fields.put(quantity, field));
  }

  private List<Match> free(Quantity quantity) {
    return header.matches(quantity).stream().filter(match -> !isTaken(match)).toList();
  }

  private boolean isTaken(Match match) {
    return isTaken(match.heading());
  }

  private boolean isTaken(Heading heading) {
    return fields.values().stream().anyMatch(field -> field.reads(heading.column()));
  }

  private void add(Quantity quantity, Match match) {
    field(quantity, match).ifPresent(field -> fields.put(quantity, field));
    if (isVital(quantity)) {
      for (Match rival : free(quantity)) {
        if (rival.name().equals(match.name()) && !holdsDates(rival, false)) {
          notes.warn(
              "%s is taken from column %s, %s, not column %s, %s; --column %s=NUMBER changes that"
                  .formatted(
                      quantity.flag(),
                      match.heading().column() + 1,
                      Notes.quote(match.heading().text()),
                      rival.heading().column() + 1,
                      Notes.quote(rival.heading().text()),
                      quantity.flag()));
          return;
        }
      }
    }
  }

  private static boolean isVital(Quantity quantity) {
    return quantity == Quantity.TIME
        || quantity == Quantity.VOLTAGE
        || quantity == Quantity.CURRENT;
  }

  private Optional<Field> field(Quantity quantity, Match match) {
    Heading heading = match.heading();
    String text = units.getOrDefault(quantity, match.unit());
    Origin origin = units.containsKey(quantity) ? Origin.PERSON : Origin.FILE;
    Unit unit = Unit.BASE;
    if (quantity.isTime() && count(row -> row.text(heading.column()).contains(":")) > 0) {
      boolean twoParts = count(row -> row.text(heading.column()).matches("\\d+:\\d+")) > 0;
      origin = twoParts && origin == Origin.FILE ? Origin.NOBODY : origin;
      unit = Unit.of(quantity, text).orElse(Unit.BASE);
    } else if (quantity.hasUnit() && text.isEmpty()) {
      Field plain = new Field(quantity, heading, unit, origin, mark(heading), order());
      boolean inCells = !Double.isNaN(plain.readWithUnit(rows.get(rows.size() / 2)));
      boolean usual = inCells || (header.format().isMakers() && !quantity.isTime());
      origin = usual || header.format().name().equals("arbin") ? Origin.FILE : Origin.NOBODY;
    } else if (quantity.hasUnit()) {
      Optional<Unit> known = Unit.of(quantity, text);
      if (known.isEmpty() && (isVital(quantity) || origin == Origin.PERSON)) {
        throw notes.errorAt(
            header.line(),
            "%s is not a unit of %s, in column %s. Give one with --unit %s=UNIT (%s), or name another column with --column"
                .formatted(
                    Notes.quote(text),
                    quantity.flag(),
                    Notes.quote(heading.text()),
                    quantity.flag(),
                    Unit.examples(quantity)));
      }
      if (known.isEmpty()) {
        return Optional.empty();
      }
      unit = known.get();
    }
    return Optional.of(new Field(quantity, heading, unit, origin, mark(heading), order()));
  }

  /** A column's decimal mark: as stated, as its numbers prove, or as the other columns' do. */
  private char mark(Heading heading) {
    if (options.decimal() != null) {
      return options.decimal() == Decimal.COMMA ? ',' : '.';
    }
    return proven(List.of(heading)).or(this::tableMark).orElse('.');
  }

  private Optional<Character> tableMark() {
    Optional<Character> proven = proven(header.headings());
    if (proven.isPresent()) {
      return proven;
    }
    // Every number could be either. A cell's voltage in volts is not in the thousands.
    Match voltage = header.matches(Quantity.VOLTAGE).get(0);
    Optional<Row> comma =
        rows.stream().filter(row -> row.text(voltage.heading().column()).contains(",")).findFirst();
    String unit = units.getOrDefault(Quantity.VOLTAGE, voltage.unit());
    if (comma.isPresent() && Unit.of(Quantity.VOLTAGE, unit).orElse(Unit.BASE).per() > 1) {
      throw notes.errorAt(
          comma.get().number(),
          "the comma in "
              + Notes.quote(comma.get().text(voltage.heading().column()))
              + " could mark decimals or thousands. Say --decimal comma or --decimal point");
    }
    return comma.map(row -> ',');
  }

  private Optional<Character> proven(List<Heading> headings) {
    int points = 0;
    int commas = 0;
    for (int index = 0; index < rows.size() && points + commas < 20; index++) {
      for (Heading heading : headings) {
        String text = rows.get(index).text(heading.column());
        points += text.contains(".") && Numbers.proves(text, '.') ? 1 : 0;
        commas += text.contains(",") && Numbers.proves(text, ',') ? 1 : 0;
      }
    }
    return points + commas == 0 ? Optional.empty() : Optional.of(commas > points ? ',' : '.');
  }

  private long count(Predicate<Row> test) {
    return rows.stream().filter(test).count();
  }
}
