package org.cellrig.store.files.internal.readings;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;

/** A file's measurements by column, in base units. The checks repair them in place. */
public final class Readings implements AutoCloseable {
  private final Map<Quantity, Column> columns = new EnumMap<>(Quantity.class);
  private final Map<Quantity, Field> fields = new EnumMap<>(Quantity.class);
  private final Labels labels = new Labels();
  private final BitSet stepStarts = new BitSet();
  private final BitSet gaps = new BitSet();
  private Format format = Format.GENERIC;
  private int size;
  private boolean ownSteps;
  private boolean startInDoubt;

  public void describe(Format format, Map<Quantity, Field> layout) {
    this.format = format;
    fields.putAll(layout);
  }

  public Format format() {
    return format;
  }

  /** The heading of each column that was read. */
  public Map<Quantity, String> headings() {
    Map<Quantity, String> headings = new EnumMap<>(Quantity.class);
    fields.forEach((quantity, field) -> headings.put(quantity, field.heading()));
    return headings;
  }

  /** A column's heading, for a message. */
  public String name(Quantity quantity) {
    Field field = fields.get(quantity);
    return field == null ? quantity.flag() : Notes.quote(field.heading());
  }

  public Field.Origin unitOrigin(Quantity quantity) {
    Field field = fields.get(quantity);
    return field == null ? Field.Origin.FILE : field.origin();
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

  /** Notes that the file itself says where its steps begin. */
  public void ownSteps() {
    ownSteps = true;
  }

  /** Whether cellrig wrote the file, from samples whose sign, gaps and count were settled. */
  public boolean isOwnExport() {
    return has(Quantity.GAP);
  }

  public boolean hasOwnSteps() {
    return ownSteps;
  }

  /** Notes that the first date's day and month cannot be told apart. */
  public void doubtStart() {
    startInDoubt = true;
  }

  /** The wall clock of the first row in seconds since 1970, or NaN. */
  public double startS() {
    return startInDoubt ? Double.NaN : value(Quantity.DATE, 0);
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
    fields.remove(quantity);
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
    for (Quantity quantity : columns.keySet().toArray(Quantity[]::new)) {
      Column old = get(quantity);
      Column kept = new Column();
      int count = 0;
      for (int row = rows.nextClearBit(0); row < size; row = rows.nextClearBit(row + 1)) {
        kept.set(count++, old.get(row));
      }
      replace(quantity, kept);
    }
    size -= rows.cardinality();
  }

  /** Turns the rows round. This comes before steps and gaps are marked. */
  public void reverse() {
    for (Quantity quantity : columns.keySet().toArray(Quantity[]::new)) {
      Column old = get(quantity);
      Column turned = new Column();
      for (int row = 0; row < size; row++) {
        turned.set(row, old.get(size - 1 - row));
      }
      replace(quantity, turned);
    }
  }

  @Override
  public void close() {
    columns.values().forEach(Column::close);
  }
}
