package org.cellrig.store.internal.samples;

import java.sql.SQLException;
import java.util.List;
import org.cellrig.estimation.Sample;
import org.cellrig.store.internal.sqlite.Row;

/** How 256 consecutive samples turn into short whole numbers and back; see tables.sql. */
public record Block(long[] base, long[] unit, int stepBase) {
  public static final int SIZE = 256;

  /** Time, voltage, current, temperature, chamber temperature and counter, in that order. */
  public static final int QUANTITIES = 6;

  /** The first so many quantities have their extremes kept. */
  public static final int DRAWN = 4;

  public static final long UNKNOWN = Long.MIN_VALUE;

  public static final String COLUMNS =
      "time_base, time_unit, voltage_base, voltage_unit, current_base, current_unit,"
          + " temperature_base, temperature_unit, chamber_base, chamber_unit, counter_base,"
          + " counter_unit, step_base";

  private static final double[] PER_UNIT = {1e6, 1e6, 1e9, 1e3, 1e3, 1e9};

  /** Doubles hold whole numbers exactly up to here: 285 years, or nine million amperes. */
  private static final double LARGEST = 0x1p53;

  /** The samples' quantities in whole numbers of their resolution, by quantity. */
  public static long[][] quantise(List<Sample> samples) {
    long[][] whole = new long[QUANTITIES][samples.size()];
    for (int k = 0; k < samples.size(); k++) {
      Sample sample = samples.get(k);
      whole[0][k] = quantise(0, sample.timeS());
      whole[1][k] = quantise(1, sample.voltageV());
      whole[2][k] = quantise(2, sample.currentA());
      whole[3][k] = quantise(3, sample.temperatureC());
      whole[4][k] = quantise(4, sample.chamberC());
      whole[5][k] = quantise(5, sample.counterAh());
    }
    return whole;
  }

  private static long quantise(int quantity, double value) {
    double scaled = value * PER_UNIT[quantity];
    return Math.abs(scaled) < LARGEST ? Math.round(scaled) : UNKNOWN;
  }

  public static double plain(int quantity, long whole) {
    return whole == UNKNOWN ? Double.NaN : whole / PER_UNIT[quantity];
  }

  /** The coding of a block that begins so. Only a complete one can have units above 1. */
  public static Block startingWith(long[][] whole, int step) {
    long[] base = new long[QUANTITIES];
    long[] unit = new long[QUANTITIES];
    for (int q = 0; q < QUANTITIES; q++) {
      long first = UNKNOWN;
      long divisor = whole[q].length == SIZE ? 0 : 1;
      for (long value : whole[q]) {
        if (first == UNKNOWN) {
          first = value;
        } else if (divisor == 1) {
          break;
        } else if (value != UNKNOWN) {
          divisor = gcd(Math.abs(value - first), divisor);
        }
      }
      base[q] = first == UNKNOWN ? 0 : first;
      unit[q] = Math.max(1, divisor);
    }
    return new Block(base, unit, step);
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  /** Reads {@link #COLUMNS}. */
  public static Block read(Row row) throws SQLException {
    long[] base = new long[QUANTITIES];
    long[] unit = new long[QUANTITIES];
    for (int q = 0; q < QUANTITIES; q++) {
      base[q] = row.whole();
      unit[q] = row.whole();
    }
    return new Block(base, unit, row.integer());
  }

  /** The columns of these samples' rows: the quantities, and then the mark. */
  public long[][] encode(long[][] whole, List<Sample> samples) {
    long[][] stored = new long[QUANTITIES + 1][samples.size()];
    for (int k = 0; k < samples.size(); k++) {
      for (int q = 0; q < QUANTITIES; q++) {
        stored[q][k] = whole[q][k] == UNKNOWN ? UNKNOWN : (whole[q][k] - base[q]) / unit[q];
      }
      Sample sample = samples.get(k);
      stored[QUANTITIES][k] = 2 * ((long) sample.step() - stepBase) + (sample.afterGap() ? 1 : 0);
    }
    return stored;
  }

  public double decode(int quantity, long stored) {
    return stored == UNKNOWN
        ? Double.NaN
        : plain(quantity, base[quantity] + unit[quantity] * stored);
  }
}
