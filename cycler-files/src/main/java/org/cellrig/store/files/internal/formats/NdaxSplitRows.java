package org.cellrig.store.files.internal.formats;

import static org.cellrig.store.files.internal.formats.Binary.Type.F32;
import static org.cellrig.store.files.internal.formats.Binary.Type.I32;
import static org.cellrig.store.files.internal.formats.Binary.Type.U16;
import static org.cellrig.store.files.internal.formats.Binary.Type.U32;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import org.cellrig.store.files.internal.decoding.Archive;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/**
 * The rows of an .ndax from version 11. One member has every row's voltage and current, a second
 * has times and counters for some rows only, and a third has the steps.
 */
final class NdaxSplitRows {
  private static final Binary STEP_TIME = U32.at(0).per(1e3);
  private static final Binary INTERVAL = I32.at(29).per(1e3);
  private static final Binary UNIX_TIME = U32.at(33);
  private static final Binary STEP_COUNT = U32.at(37);
  private static final Binary ROW = U32.at(41);
  private static final Binary UNIX_FRACTION = U16.at(45).per(1e3);
  private static final Binary CYCLE = U32.at(0);
  private static final Binary SCHEDULE_STEP = U32.at(4);

  private final NdcPages steps;
  private final Records records;
  private final Notes notes;
  private final Binary voltage;
  private final Binary current;
  private final Binary charged;
  private final Binary discharged;
  private final BitSet stepStarts = new BitSet();
  private int rows;
  private double stepCount = Double.NaN;
  private double cycle = Double.NaN;
  private double scheduleStep;
  private double stepTimeS;
  private double intervalS;
  private double unixS;
  private double chargedAh;
  private double dischargedAh;

  private NdaxSplitRows(int version, NdcPages steps, Records records, Notes notes) {
    this.steps = steps;
    this.records = records;
    this.notes = notes;
    boolean scaled = version == 11 || version == 16;
    voltage = F32.at(0).per(scaled ? 1e4 : 1);
    current = F32.at(4).per(scaled ? 1e3 : 1);
    charged = F32.at(5).per(scaled ? 3.6e6 : 1);
    discharged = F32.at(9).per(scaled ? 3.6e6 : 1);
  }

  static void read(Archive archive, int version, Records records, Notes notes) throws IOException {
    int runSize = version == 11 ? 47 : version == 14 ? 55 : 100;
    try (NdcPages data = new NdcPages(archive, NewareNdax.DATA, version, 8, notes);
        NdcPages runs = new NdcPages(archive, "data_runInfo.ndc", version, runSize, notes);
        NdcPages steps =
            new NdcPages(archive, "data_step.ndc", version, version <= 14 ? 37 : 100, notes)) {
      NdaxSplitRows reader = new NdaxSplitRows(version, steps, records, notes);
      reader.walk(data, runs);
      Readings rows = records.sorted();
      rows.stepStarts().or(reader.stepStarts.get(0, rows.size()));
      rows.stepStarts().clear(0);
      NewareSteps.join(rows);
    }
  }

  private void walk(NdcPages data, NdcPages runs) throws IOException {
    boolean more = runs.next();
    long unnamedFrom = 0;
    while (data.next()) {
      long position = data.position();
      while (more && ROW.in(runs.record()) < (double) position) {
        more = runs.next();
      }
      double currentA = current.in(data.record());
      if (more && ROW.in(runs.record()) == (double) position) {
        take(runs.record(), position);
      } else if (runs.isDamaged()) {
        return;
      } else if (Double.isNaN(stepCount)) {
        throw notes.errorAt(
            position,
            "the file has no time for its first row. Save it again, or export it from BTSDA");
      } else {
        goOn(currentA);
        unnamedFrom = more || unnamedFrom > 0 ? unnamedFrom : position;
      }
      add(position, voltage.in(data.record()), currentA);
    }
    if (unnamedFrom > 0) {
      notes.warn(
          "the file was saved while the test ran; the times from "
              + notes.place(unnamedFrom)
              + " on follow from the logging interval");
    }
  }

  private void take(ByteBuffer run, long position) throws IOException {
    if (STEP_COUNT.in(run) != stepCount) {
      stepCount = STEP_COUNT.in(run);
      stepStarts.set(rows);
      boolean listed = steps.next();
      cycle = listed ? CYCLE.in(steps.record()) + 1 : cycle;
      scheduleStep = listed ? SCHEDULE_STEP.in(steps.record()) : Double.NaN;
      if (!listed) {
        notes.warnAt(
            position, "a step is not in the file's list of steps, and was put in the cycle before");
      }
    }
    stepTimeS = STEP_TIME.in(run);
    intervalS = INTERVAL.in(run);
    unixS = UNIX_TIME.in(run) + UNIX_FRACTION.in(run);
    chargedAh = Math.abs(charged.in(run));
    dischargedAh = Math.abs(discharged.in(run));
  }

  /** A row without run information comes one interval after the last, as BTSDA has it. */
  private void goOn(double currentA) {
    stepTimeS += intervalS;
    unixS += intervalS;
    chargedAh += Math.max(0, currentA) * intervalS / 3600;
    dischargedAh += Math.max(0, -currentA) * intervalS / 3600;
  }

  private void add(long position, double voltageV, double currentA) {
    records.set(Quantity.VOLTAGE, voltageV);
    records.set(Quantity.CURRENT, currentA);
    records.set(Quantity.STEP_TIME, stepTimeS);
    records.set(Quantity.DATE, unixS);
    records.set(Quantity.CHARGE_CAPACITY, chargedAh);
    records.set(Quantity.DISCHARGE_CAPACITY, dischargedAh);
    records.set(Quantity.STEP, scheduleStep);
    records.set(Quantity.CYCLE, cycle);
    rows += records.add(position) ? 1 : 0;
  }
}
