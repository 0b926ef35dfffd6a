package org.cellrig.store.files.internal.formats;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Field;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.readings.Sorting;
import org.jspecify.annotations.Nullable;

/** Takes a native file's rows from its reader, and puts them in the order of their numbers. */
public final class Records {
  private static final List<Quantity> VITAL =
      List.of(Quantity.TIME, Quantity.STEP_TIME, Quantity.VOLTAGE, Quantity.CURRENT);

  /** No time, voltage or current comes near this. */
  private static final double IMPOSSIBLE = 1e12;

  private final Readings readings;
  private final Notes notes;
  private final @Nullable String channel;

  /** What a person has said with --column, and no reader has asked for yet. */
  private final Map<Quantity, String> unasked;

  private final Column numbers;
  private boolean ordered = true;
  private long lastNumber = Long.MIN_VALUE;

  Records(String format, Readings readings, ReadOptions options, Notes notes) {
    this.readings = readings;
    this.notes = notes;
    channel = options.channel();
    unasked = Quantity.byFlags(options.columns(), "--column", notes);
    numbers = readings.add(Quantity.LINE);
    notes.countInRecords();
    readings.format(format);
    readings.note(Readings.Trait.NATIVE);
    readings.note(Readings.Trait.SIGNED);

    if (!options.units().isEmpty()) {
      notes.warn("the file gives its own units, so --unit was not used");
    }
  }

  /** Names the field that a quantity is read from, for {@code inspect} and for messages. */
  public void describe(Quantity quantity, String heading) {
    readings.describe(quantity, heading, Field.Origin.FILE);
  }

  /** The field that a person has named for a quantity with --column. */
  public Optional<String> chosen(Quantity quantity) {
    return Optional.ofNullable(unasked.remove(quantity));
  }

  /** The test that a person has named with --channel. */
  public Optional<String> channel() {
    return Optional.ofNullable(channel);
  }

  /**
   * Sets a value of the next row. Each row must set the same quantities. {@link Quantity#CAPACITY}
   * is a net count that never restarts; a pair of counters may restart at any time.
   */
  public void set(Quantity quantity, double value) {
    readings.add(quantity).set(readings.size(), Math.abs(value) < IMPOSSIBLE ? value : Double.NaN);
  }

  /** Ends the row, which has this number in the file. Returns false if it was left out. */
  public boolean add(long number) {
    int row = readings.size();
    for (Quantity quantity : VITAL) {
      if (readings.has(quantity) && Double.isNaN(readings.value(quantity, row))) {
        notes.warnAt(number, "a row without its time, current or voltage was left out");
        return false;
      }
    }
    if (row == Limits.ROWS) {
      throw notes.errorAt(number, "the limit of " + Limits.ROWS + " rows is reached");
    }
    ordered &= number > lastNumber;
    lastNumber = number;
    numbers.set(row, (double) number);
    readings.grow();
    return true;
  }

  /**
   * The rows in order, for a reader that marks its own steps and gaps in them. No row may be added
   * after this. Of two rows with one number, the first is kept.
   */
  public Readings sorted() {
    readings.note(Readings.Trait.OWN_STEPS);
    return inOrder();
  }

  private Readings inOrder() {
    if (readings.size() == 0) {
      throw noRows();
    }
    if (!ordered) {
      ordered = true;
      try (Column order = Sorting.order(numbers, readings.size(), notes)) {
        int kept = 0;
        double last = Double.NaN;
        for (int place = 0; place < readings.size(); place++) {
          double number = numbers.get((int) order.get(place));
          if (number == last) {
            notes.warnAt((long) number, "a record's number comes twice; the second was left out");
          } else {
            order.set(kept++, order.get(place));
          }
          last = number;
        }
        readings.select(kept, row -> (int) order.get(row));
      }
    }
    return readings;
  }

  private DataFileException noRows() {
    List<String> warnings = notes.warnings();
    return warnings.isEmpty()
        ? notes.noRows(readings.format())
        : notes.error("no row of measurements could be read: " + String.join("; ", warnings));
  }

  /** Adds the temperatures of auxiliary channels, once all rows have been added. */
  public void addTemperatures(Sensors.Source source) throws IOException {
    new Sensors(inOrder(), source, notes)
        .read(chosen(Quantity.TEMPERATURE), chosen(Quantity.AMBIENT));
  }

  void finish() {
    inOrder();
    unasked.forEach(
        (quantity, heading) -> {
          if (heading.equalsIgnoreCase(Quantity.NONE) && !VITAL.contains(quantity)) {
            readings.remove(quantity);
          } else {
            notes.warn(
                "the file gives its own columns, so --column " + quantity.flag() + " was not used");
          }
        });
  }
}
