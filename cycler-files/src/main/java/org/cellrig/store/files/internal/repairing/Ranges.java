package org.cellrig.store.files.internal.repairing;

import java.util.BitSet;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Field.Origin;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/** Finds readings that no cell could give: overflow markers, wrong units and dead sensors. */
public final class Ranges {
  /** Loggers mark a lost reading with 999, 9999 or the like. */
  private static final double MARKER = 999;

  private static final double MOST_CELL_V = 6;
  private static final double MOST_CELL_A = 500;

  private Ranges() {}

  public static void repair(Readings readings, Notes notes) {
    if (!readings.has(Quantity.CURRENT)) {
      readings.add(Quantity.CURRENT);
    }
    if (!readings.is(Readings.Trait.NATIVE)) {
      double volts = largest(readings, Quantity.VOLTAGE, notes);
      double amperes = largest(readings, Quantity.CURRENT, notes);
      boolean millivolts = checkVoltage(readings, volts, notes);
      checkCurrent(readings, amperes, millivolts, notes);
    }
    checkLeads(readings, notes);
    checkSensor(readings, Quantity.TEMPERATURE, notes);
    checkSensor(readings, Quantity.AMBIENT, notes);
  }

  /** The largest size in a column, once a few rows far beyond all others have been left out. */
  private static double largest(Readings readings, Quantity quantity, Notes notes) {
    Column column = readings.get(quantity);
    BitSet high = new BitSet();
    double ordinary = 0;
    double leastHigh = Double.POSITIVE_INFINITY;
    double mostHigh = 0;
    for (int row = 0; row < readings.size(); row++) {
      double size = Math.abs(column.get(row));
      if (size >= MARKER) {
        high.set(row);
        leastHigh = Math.min(leastHigh, size);
        mostHigh = Math.max(mostHigh, size);
      } else if (size > ordinary) {
        ordinary = size;
      }
    }
    int count = high.cardinality();
    boolean few = count <= Math.max(2, readings.size() / 50) && 2 * count < readings.size();
    // A pulse after a long rest is rare and large too, but a marker is a whole number.
    boolean markers = leastHigh == Math.rint(leastHigh) && leastHigh % 10 != 0;
    if (count == 0
        || !few
        || leastHigh < 10 * ordinary
        || !(markers || quantity == Quantity.VOLTAGE || leastHigh > 1e7)) {
      return Math.max(ordinary, mostHigh);
    }
    high.stream()
        .forEach(
            row ->
                notes.warnAt(
                    readings.line(row),
                    "a row with an overflow marker was left out",
                    Notes.number(column.get(row)) + " in " + readings.name(quantity)));
    readings.drop(high);
    return ordinary;
  }

  /** Returns whether the column turned out to be in millivolts. */
  private static boolean checkVoltage(Readings readings, double most, Notes notes) {
    String reaches = readings.name(Quantity.VOLTAGE) + " reaches " + Notes.number(most) + " V";
    if (readings.unitOrigin(Quantity.VOLTAGE) != Origin.PERSON && most >= MARKER) {
      if (most > 1000 * MOST_CELL_V) {
        throw notes.error(
            reaches + ", which cannot be. Give its unit with --unit voltage=UNIT, or --decimal");
      }
      readings.map(Quantity.VOLTAGE, millivolts -> millivolts / 1000);
      notes.warn(reaches + ", so it was read as mV; --unit voltage=V overrules that");
      return true;
    }
    if (most > MOST_CELL_V) {
      notes.warn(reaches + ", more than one cell gives; --unit voltage=UNIT sets its unit");
    } else if (most < MOST_CELL_V / 1000) {
      notes.warn(reaches + " at most, less than a cell gives; --unit voltage=UNIT sets its unit");
    }
    return false;
  }

  private static void checkCurrent(Readings readings, double most, boolean milli, Notes notes) {
    String name = readings.name(Quantity.CURRENT);
    Origin origin = readings.unitOrigin(Quantity.CURRENT);
    String flags = "Say --unit current=A or --unit current=mA";
    if (origin == Origin.NOBODY && most > 0 && (most >= MARKER || milli)) {
      String why = milli ? "the voltage is in mV" : "it reaches " + Notes.number(most);
      throw notes.error(name + " has no unit, and " + why + ". " + flags);
    }
    if (most > 1e6) {
      throw notes.error(name + " reaches " + Notes.number(most) + " A, which cannot be. " + flags);
    }
    if (origin == Origin.NOBODY) {
      notes.warn(name + " has no unit and was read as A; --unit current=mA changes that");
    } else if (origin == Origin.FILE && most > MOST_CELL_A) {
      notes.warn(
          name + " reaches " + Notes.number(most) + " A. If it is mA, say --unit current=mA");
    }
  }

  private static void checkLeads(Readings readings, Notes notes) {
    Column voltage = readings.get(Quantity.VOLTAGE);
    Column current = readings.get(Quantity.CURRENT);
    boolean moves = false;
    boolean flows = false;
    double lastV = 0;
    for (int row = 0; row < readings.size(); row++) {
      double now = voltage.get(row);
      moves |= row > 0 && now != voltage.get(row - 1);
      flows |= current.get(row) != 0;
      if (now == 0 && Math.abs(lastV) > 1) {
        notes.warnAt(
            readings.line(row),
            "the voltage drops to exactly 0, as with a loose lead or a column that a step does not record; the rows were kept",
            readings.name(Quantity.VOLTAGE));
      }
      lastV = now == 0 ? lastV : now;
    }
    if (!moves && flows && readings.size() > 100) {
      notes.warn("the voltage never changes although current flows; its sensor may be stuck");
    }
  }

  private static void checkSensor(Readings readings, Quantity quantity, Notes notes) {
    if (!readings.has(quantity)) {
      return;
    }
    Column column = readings.get(quantity);
    String name = readings.name(quantity);
    BitSet dead = new BitSet();
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double firstDead = Double.NaN;
    for (int row = 0; row < readings.size(); row++) {
      double celsius = column.get(row);
      if (Quantity.isPossibleTemperature(celsius)) {
        least = Math.min(least, celsius);
        most = Math.max(most, celsius);
      } else if (!Double.isNaN(celsius)) {
        firstDead = dead.isEmpty() ? celsius : firstDead;
        dead.set(row);
        column.set(row, Double.NaN);
      }
    }
    boolean zero = least == 0 && most == 0 && quantity == Quantity.TEMPERATURE;
    if (least > most || zero) {
      if (zero || !dead.isEmpty()) {
        String reads = Notes.number(zero ? 0 : firstDead);
        notes.warn(name + " reads " + reads + ", as a dead sensor does, and was left out");
      }
      readings.remove(quantity);
      return;
    }
    String lost = name + " has a reading that cannot be, which was left out";
    String first = Notes.number(firstDead);
    dead.stream().forEach(row -> notes.warnAt(readings.line(row), lost, first));
    String flag =
        readings.is(Readings.Trait.NATIVE)
            ? "; --column " + quantity.flag() + "=none leaves it out"
            : "; --unit " + quantity.flag() + "=UNIT sets its unit";
    if (least > 200 && readings.unitOrigin(quantity) == Origin.NOBODY) {
      readings.map(quantity, kelvin -> kelvin - 273.15);
      notes.warn(name + " is above 200 throughout, so it was read as K" + flag);
    } else if (most > 150 && readings.unitOrigin(quantity) != Origin.PERSON) {
      notes.warn(name + " reaches " + Notes.number(most) + " degC" + flag);
    } else if (least == most && quantity == Quantity.TEMPERATURE && readings.size() > 1000) {
      notes.warn(name + " never changes; its sensor may be stuck");
    }
  }
}
