package org.cellrig.store.files.internal.readings;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;

/** A file's measurements by column, in base units. The checks repair them in place. */
public final class Readings implements AutoCloseable {
  private final Map<Quantity, Column> columns = new EnumMap<>(Quantity.class);
  private final Map<Quantity, Source> sources = new EnumMap<>(Quantity.class);
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  private final Labels labels = new Labels();
  private final BitSet stepStarts = new BitSet();
  private final BitSet gaps = new BitSet();
  private String format = "";
  private int size;
  private double clockStartS = Double.NaN;

  /** What is known of a file, besides its values. */
  public enum Trait {
    /** It is the cycler's own file, whose layout settles units, steps and gaps. */
    NATIVE,
    /** Positive current is known to charge. */
    SIGNED,
    /** The file itself says where its steps begin. */
    OWN_STEPS,
    /** The first date's day and month cannot be told apart. */
    START_IN_DOUBT
  }

  private record Source(String heading, Field.Origin origin) {}

  public void format(String name) {
    format = name;
  }

  public String format() {
    return format;
  }

  public void note(Trait trait) {
    traits.add(trait);
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  /** Notes a column's heading, and who gave its unit. */
  public void describe(Quantity quantity, String heading, Field.Origin origin) {
    sources.put(quantity, new Source(heading, origin));
  }

  /** The heading of each column that was read. */
  public Map<Quantity, String> headings() {
    Map<Quantity, String> headings = new EnumMap<>(Quantity.class);
    sources.forEach((quantity, source) -> headings.put(quantity, source.heading()));
    return headings;
  }

  /** A column's heading, for a message. */
  public String name(Quantity quantity) {
    Source source = sources.get(quantity);
    return source == null ? quantity.flag() : Notes.quote(source.heading());
  }

  public Field.Origin unitOrigin(Quantity quantity) {
    Source source = sources.get(quantity);
    return source == null ? Field.Origin.FILE : source.origin();
  }

  public int size() {
    return size;
  }

  public void grow() {
    size++;
  }

  public Labels labels() {
    return labels;
  }

  /** The rows, other than the first, at which a step begins. */
  public BitSet stepStarts() {
    return stepStarts;
  }

  /** Whether cellrig wrote the file, from samples whose sign, gaps and count were settled. */
  public boolean isOwnExport() {
    return has(Quantity.GAP);
  }

  public boolean hasOwnSteps() {
    return is(Trait.OWN_STEPS);
  }

  /** Notes the wall clock at which the elapsed time was 0, for a file whose rows have no dates. */
  public void clockStartsAt(double unixS) {
    clockStartS = unixS;
  }

  /** The wall clock of the first row in seconds since 1970, or NaN. */
  public double startS() {
    boolean dated = has(Quantity.DATE) && !is(Trait.START_IN_DOUBT);
    return dated ? value(Quantity.DATE, 0) : clockStartS + value(Quantity.TIME, 0);
  }

  /** The row after the last of the step that this row is in. */
  public int stepEnd(int row) {
    int next = stepStarts.nextSetBit(row + 1);
    return next < 0 ? size : next;
  }

  /** The rows that follow an unobserved stretch. */
  public BitSet gaps() {
    return gaps;
  }

  /** Notes and reports that nobody observed the stretch before a row. */
  public void markGap(int row, Notes notes) {
    if (!gaps.get(row)) {
      gaps.set(row);
      double intervalS = value(Quantity.TIME, row) - value(Quantity.TIME, row - 1);
      notes.warnAt(
          line(row),
          "there is a gap in the log, across which nothing is integrated",
          Notes.number(intervalS) + " s");
    }
  }

  /** Whether a row follows the one before within a step, and without a gap. */
  public boolean continues(int row) {
    return !stepStarts.get(row) && !gaps.get(row);
  }

  public long line(int row) {
    return (long) get(Quantity.LINE).get(row);
  }

  public boolean has(Quantity quantity) {
    return columns.containsKey(quantity);
  }

  public Column get(Quantity quantity) {
    return Objects.requireNonNull(columns.get(quantity));
  }

  /** A value of a column that the file may lack, in which case it is NaN. */
  public double value(Quantity quantity, int row) {
    Column column = columns.get(quantity);
    return column == null ? Double.NaN : column.get(row);
  }

  /** The column of a quantity, made now if there is none. */
  public Column add(Quantity quantity) {
    return columns.computeIfAbsent(quantity, key -> new Column());
  }

  public void replace(Quantity quantity, Column column) {
    Column old = columns.put(quantity, column);
    if (old != null) {
      old.close();
    }
  }

  /** Gives one quantity's column to another. */
  public void move(Quantity from, Quantity to) {
    replace(to, Objects.requireNonNull(columns.remove(from)));
  }

  public void remove(Quantity quantity) {
    sources.remove(quantity);
    Column old = columns.remove(quantity);
    if (old != null) {
      old.close();
    }
  }

  public void map(Quantity quantity, DoubleUnaryOperator change) {
    Column column = get(quantity);
    for (int row = 0; row < size; row++) {
      column.set(row, change.applyAsDouble(column.get(row)));
    }
  }

  /** Takes rows out. This comes before steps and gaps are marked. */
  public void drop(BitSet rows) {
    if (rows.isEmpty()) {
      return;
    }
    try (Column kept = new Column()) {
      int count = 0;
      for (int row = rows.nextClearBit(0); row < size; row = rows.nextClearBit(row + 1)) {
        kept.set(count++, row);
      }
      select(count, row -> (int) kept.get(row));
    }
  }

  /** Turns the rows round. This comes before steps and gaps are marked. */
  public void reverse() {
    int last = size - 1;
    select(size, row -> last - row);
  }

  /** Keeps so many rows, each from the place that the function gives. */
  public void select(int count, IntUnaryOperator from) {
    for (Quantity quantity : columns.keySet().toArray(Quantity[]::new)) {
      Column old = get(quantity);
      Column chosen = new Column();
      for (int row = 0; row < count; row++) {
        chosen.set(row, old.get(from.applyAsInt(row)));
      }
      replace(quantity, chosen);
    }
    size = count;
  }

  @Override
  public void close() {
    columns.values().forEach(Column::close);
  }
}
