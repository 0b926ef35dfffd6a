package org.cellrig.store.files.internal.following;

import java.util.Arrays;
import java.util.Comparator;
import org.cellrig.drivers.Reading;
import org.cellrig.store.files.internal.readings.NaturalOrder;

/**
 * What is remembered of a file that has been read, so that it need not be read again.
 *
 * @param startS the wall clock of the first row, or NaN
 * @param openingV the voltages of the first few rows, by which a test is known
 * @param settledRows how many rows later ones will not cause to be read differently
 */
record Outline(
    String name,
    long modifiedMs,
    double startS,
    double firstS,
    double[] openingV,
    int rows,
    int settledRows,
    double lastS,
    Reading last) {
  static final int OPENING_ROWS = 32;

  /** Files in the order in which they were last written. */
  static final Comparator<Outline> BY_AGE =
      Comparator.comparingLong(Outline::modifiedMs)
          .thenComparing(Outline::name, NaturalOrder.NAMES);

  /** A hash of the opening, as far as so many rows go. */
  int opening(int taken) {
    return 31 * Double.hashCode(firstS)
        + Arrays.hashCode(Arrays.copyOf(openingV, Math.min(taken, openingV.length)));
  }

  /** Whether this begins as the bookmark's file did, or is still too short to tell. */
  boolean beginsLike(Bookmark mark) {
    boolean tooShort = openingV.length < Math.min(mark.rows(), OPENING_ROWS);
    return firstS == mark.firstS()
        && openingV[0] == mark.firstV()
        && !(Math.abs(startS - mark.startS()) > 1)
        && (tooShort || opening(mark.rows()) == mark.opening());
  }

  /** Whether this was written no earlier than the bookmark's file. */
  boolean isAsNewAs(Bookmark mark) {
    return name.equals(mark.name())
        || modifiedMs > mark.modifiedMs()
        || (modifiedMs == mark.modifiedMs() && NaturalOrder.NAMES.compare(name, mark.name()) > 0);
  }

  /** Whether its time goes on from the bookmark's, as in the next part of one test. */
  boolean goesOnFrom(Bookmark mark) {
    return firstS >= mark.timeS() && firstS <= mark.timeS() + Math.max(60, 2 * mark.intervalS());
  }
}
