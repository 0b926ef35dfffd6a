package org.cellrig.store.files.internal.formats;

import java.util.Map;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Field;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/** Makes a test's time and its net charge from Neware's, which start again with each step. */
final class NewareSteps {
  static final String EXPORT = "Open the file in BTSDA, and export the records as CSV or xlsx";

  /** What BTSDA calls the fields. */
  private static final Map<Quantity, String> HEADINGS =
      Map.of(
          Quantity.TIME,
          "Total Time",
          Quantity.STEP_TIME,
          "Time",
          Quantity.VOLTAGE,
          "Voltage",
          Quantity.CURRENT,
          "Current",
          Quantity.DATE,
          "Date",
          Quantity.STEP,
          "Step Index",
          Quantity.CYCLE,
          "Cycle Index",
          Quantity.CAPACITY,
          "Capacity");

  private NewareSteps() {}

  /** For records that are whole rows. A looped drive profile repeats its step under a new mark. */
  static void markAndJoin(Readings rows) {
    for (int row = 1; row < rows.size(); row++) {
      if (change(rows, Quantity.STEP, row) != 0
          || Math.abs(change(rows, Quantity.STEP_MARK, row)) > 0
          || change(rows, Quantity.STEP_TIME, row) < 0) {
        rows.stepStarts().set(row);
      }
    }
    rows.remove(Quantity.STEP_MARK);
    join(rows);
  }

  /** For rows whose steps are marked. The wall clock will not do, as it runs on through pauses. */
  static void join(Readings rows) {
    if (!rows.has(Quantity.TIME)) {
      Column stepTime = rows.get(Quantity.STEP_TIME);
      Column time = rows.add(Quantity.TIME);
      double beforeS = 0;
      for (int row = 0; row < rows.size(); row++) {
        beforeS += rows.stepStarts().get(row) ? stepTime.get(row - 1) : 0;
        time.set(row, Math.rint(1e6 * (beforeS + stepTime.get(row))) / 1e6);
      }
    }
    rows.replace(Quantity.CAPACITY, netCharge(rows));
    rows.remove(Quantity.CHARGE_CAPACITY);
    rows.remove(Quantity.DISCHARGE_CAPACITY);
    rows.map(Quantity.DATE, unixS -> unixS > 0 && unixS < 1e10 ? unixS : Double.NaN);
    HEADINGS.forEach(
        (quantity, heading) -> {
          if (rows.has(quantity)) {
            rows.describe(quantity, heading, Field.Origin.FILE);
          }
        });
  }

  private static Column netCharge(Readings rows) {
    Column net = new Column();
    double netAh = 0;
    double direction = 0;
    for (int row = 0; row < rows.size(); row++) {
      double movedAh;
      if (rows.has(Quantity.CAPACITY)) {
        double currentA = rows.value(Quantity.CURRENT, row);
        direction = currentA == 0 ? direction : Math.signum(currentA);
        movedAh = direction * Math.abs(counted(rows, Quantity.CAPACITY, row));
      } else {
        movedAh =
            counted(rows, Quantity.CHARGE_CAPACITY, row)
                - counted(rows, Quantity.DISCHARGE_CAPACITY, row);
      }
      netAh += Double.isNaN(movedAh) ? 0 : movedAh;
      net.set(row, netAh);
    }
    return net;
  }

  /** What a counter adds in a row. It can also start again within a step. */
  private static double counted(Readings rows, Quantity counter, int row) {
    double nowAh = Math.abs(rows.value(counter, row));
    double beforeAh =
        row == 0 || rows.stepStarts().get(row) ? 0 : Math.abs(rows.value(counter, row - 1));
    return nowAh < beforeAh / 2 ? nowAh : nowAh - beforeAh;
  }

  private static double change(Readings rows, Quantity quantity, int row) {
    return rows.value(quantity, row) - rows.value(quantity, row - 1);
  }
}
