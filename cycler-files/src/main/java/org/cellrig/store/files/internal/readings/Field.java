package org.cellrig.store.files.internal.readings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.store.files.ReadOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/** Reads one quantity from each row, in base units. What cannot be read is NaN. */
public final class Field {
  private static final Pattern WITH_UNIT = Pattern.compile("(.{0,30}\\d) ?([\\p{L}°]{1,8})");

  private final Quantity quantity;
  private final Heading heading;
  private final Unit unit;
  private final Origin origin;
  private final char mark;
  private final DateOrder order;
  private final Times times = new Times();
  private @Nullable Field partner;

  /** Who says what a column's unit is. */
  public enum Origin {
    PERSON,
    FILE,
    NOBODY
  }

  public Field(
      Quantity quantity, Heading heading, Unit unit, Origin origin, char mark, DateOrder order) {
    this.quantity = quantity;
    this.heading = heading;
    this.unit = unit;
    this.origin = origin;
    this.mark = mark;
    this.order = order;
  }

  public static Field date(Quantity quantity, Heading heading, char mark, DateOrder order) {
    return new Field(quantity, heading, Unit.BASE, Origin.FILE, mark, order);
  }

  public Quantity quantity() {
    return quantity;
  }

  public int column() {
    return heading.column();
  }

  public String heading() {
    return partner == null
        ? heading.text()
        : heading.text() + (quantity == Quantity.CURRENT ? " - " : " + ") + partner.heading();
  }

  public Origin origin() {
    return origin;
  }

  /**
   * Makes this one half of a value in two columns: a day beside its time of day, or the charging
   * current beside the discharging one.
   */
  public Field with(Field otherHalf) {
    partner = otherHalf;
    return this;
  }

  /** Whether the value comes from this column, wholly or in part. */
  public boolean reads(int column) {
    return column() == column || (partner != null && partner.reads(column));
  }

  public double read(Row row) {
    double own = readOwn(row);
    if (partner == null) {
      return own;
    }
    double other = partner.read(row);
    if (quantity != Quantity.CURRENT) {
      return own + other;
    }
    // The direction that is not in use may be left blank.
    if (row.isEmpty(column()) != row.isEmpty(partner.column())) {
      return row.isEmpty(column()) ? 0 - Math.abs(other) : Math.abs(own);
    }
    return Math.abs(own) - Math.abs(other);
  }

  /** Whether the value is in two columns. */
  public boolean isPair() {
    return partner != null;
  }

  private double readOwn(Row row) {
    char[] chars = row.chars();
    int from = row.from(heading.column());
    int to = row.to(heading.column());
    if (quantity == Quantity.DATE || quantity == Quantity.DAY_FIRST_DATE) {
      double spelled = times.date(chars, from, to, order);
      return Double.isNaN(spelled) ? Times.date(Numbers.parse(chars, from, to, mark)) : spelled;
    }
    if (quantity.isTime()) {
      for (int at = from; at < to; at++) {
        if (chars[at] == ':') {
          return times.duration(chars, from, to);
        }
      }
    }
    double value = unit.convert(Numbers.parse(chars, from, to, mark));
    boolean unitBeside = Double.isNaN(value) && to - from > 1 && !Character.isLetter(chars[from]);
    return unitBeside ? readWithUnit(row) : value;
  }

  /** A number with its own unit beside it, such as 3.7 V. */
  public double readWithUnit(Row row) {
    Matcher parts = WITH_UNIT.matcher(row.text(heading.column()));
    if (!quantity.hasUnit() || !parts.matches()) {
      return Double.NaN;
    }
    double value = Numbers.parse(parts.group(1), mark);
    return Unit.of(quantity, parts.group(2)).map(own -> own.convert(value)).orElse(Double.NaN);
  }
}
