package org.cellrig.store.files.internal.formats;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/** Makes a recording from the columns that a BioLogic technique happens to log. */
final class MprRows {
  private static final int MODE = 1;
  private static final int TIME = 4;
  private static final int VOLTAGE = 6;
  private static final int CHARGE_SINCE_ROW = 7;
  private static final int COUNTER_ELECTRODE = 9;
  private static final int NET_CHARGE = 13;
  private static final int CYCLE = 24;
  private static final int FREQUENCY = 32;
  private static final int SEQUENCE = 131;
  private static final int NET_COULOMBS = 434;
  private static final int TEMPERATURE = 462;
  private static final int HALF_CYCLE_CHARGE = 467;
  private static final int HALF_CYCLE = 468;
  private static final int OPEN_CIRCUIT = 3;
  private static final String WHOLE_CELL = "Ewe-Ece/V";

  /** What EC-Lab's export calls the columns. */
  private static final Map<Integer, String> HEADINGS =
      Map.ofEntries(
          Map.entry(TIME, "time/s"),
          Map.entry(VOLTAGE, "Ewe/V"),
          Map.entry(77, "<Ewe>/V"),
          Map.entry(174, "<Ewe/V>"),
          Map.entry(COUNTER_ELECTRODE, "Ece/V"),
          Map.entry(8, "I/mA"),
          Map.entry(11, "<I>/mA"),
          Map.entry(76, "<I>/mA"),
          Map.entry(CHARGE_SINCE_ROW, "dq/mA.h"),
          Map.entry(NET_CHARGE, "(Q-Qo)/mA.h"),
          Map.entry(NET_COULOMBS, "(Q-Qo)/C"),
          Map.entry(HALF_CYCLE_CHARGE, "Q charge/discharge/mA.h"),
          Map.entry(SEQUENCE, "Ns"),
          Map.entry(CYCLE, "cycle number"),
          Map.entry(HALF_CYCLE, "half cycle"),
          Map.entry(16, "Analog IN 1/V"),
          Map.entry(17, "Analog IN 2/V"),
          Map.entry(TEMPERATURE, "Temperature/°C"));

  private final MprColumns columns;
  private final Records records;
  private final Notes notes;
  private final Map<Quantity, Binary> fields = new EnumMap<>(Quantity.class);
  private final Binary counterElectrode;
  private final int currentId;
  private final int counterId;
  private final boolean atRest;
  private double lastS = Double.NaN;
  private double lastA;
  private double lastCountAh;
  private double netAh;

  MprRows(MprColumns columns, Records records, Notes notes) {
    this.columns = columns;
    this.records = records;
    this.notes = notes;
    Optional<String> voltage = records.chosen(Quantity.VOLTAGE);
    boolean wholeCell = voltage.filter(name -> isNamed(WHOLE_CELL, name)).isPresent();
    int counterElectrodeId = columns.first(COUNTER_ELECTRODE, 441, 471);
    counterElectrode = wholeCell ? columns.needed(counterElectrodeId) : Binary.NONE;
    take(Quantity.TIME, columns.first(TIME), 1);
    take(
        Quantity.VOLTAGE,
        wholeCell || voltage.isEmpty()
            ? columns.first(VOLTAGE, 174, 77)
            : named(Quantity.VOLTAGE, voltage.get()),
        1);
    if (!fields.containsKey(Quantity.TIME)
        || !fields.containsKey(Quantity.VOLTAGE)
        || (wholeCell && !counterElectrode.exists())) {
      throw lacks(fields.containsKey(Quantity.TIME) ? "voltage" : "time");
    }
    if (wholeCell) {
      records.describe(Quantity.VOLTAGE, WHOLE_CELL);
    } else if (voltage.isEmpty() && counterElectrodeId != 0) {
      notes.warn(
          "the voltage is the working electrode's; with a reference electrode, --column voltage=Ewe-Ece gives the whole cell's");
    }
    atRest = records.chosen(Quantity.CURRENT).filter(Quantity.NONE::equalsIgnoreCase).isPresent();
    currentId = atRest ? 0 : columns.first(8, 11, 76, CHARGE_SINCE_ROW);
    take(Quantity.CURRENT, currentId, 1e3);
    counterId =
        IntStream.of(NET_CHARGE, NET_COULOMBS, CHARGE_SINCE_ROW, HALF_CYCLE_CHARGE)
            .filter(id -> columns.optional(id).exists())
            .findFirst()
            .orElse(0);
    take(Quantity.CAPACITY, counterId, counterId == NET_COULOMBS ? 3600 : 1e3);
    take(Quantity.STEP, columns.first(SEQUENCE), 1);
    take(Quantity.CYCLE, columns.first(CYCLE, HALF_CYCLE), columns.has(CYCLE) ? 1 : 2);
    takeTemperatures();
  }

  private void takeTemperatures() {
    take(
        Quantity.TEMPERATURE,
        records
            .chosen(Quantity.TEMPERATURE)
            .map(name -> named(Quantity.TEMPERATURE, name))
            .orElse(columns.first(TEMPERATURE)),
        1);
    records
        .chosen(Quantity.AMBIENT)
        .ifPresent(name -> take(Quantity.AMBIENT, named(Quantity.AMBIENT, name), 1));
    int analog = columns.first(16, 17);
    if (analog != 0 && !fields.containsKey(Quantity.TEMPERATURE)) {
      notes.warn(
          "an analogue input was logged and not read; if it is in degC, say --column \"temperature="
              + HEADINGS.get(analog)
              + "\"");
    }
  }

  private void take(Quantity quantity, int id, double per) {
    Binary field = columns.needed(id);
    if (field.exists()) {
      fields.put(quantity, field.per(per));
      records.describe(quantity, HEADINGS.getOrDefault(id, "column " + id));
    }
  }

  private static boolean isNamed(String heading, String wanted) {
    return heading.equalsIgnoreCase(wanted) || heading.equalsIgnoreCase(wanted + "/V");
  }

  private int named(Quantity quantity, String wanted) {
    if (wanted.equalsIgnoreCase(Quantity.NONE)) {
      return 0;
    }
    List<Integer> known = columns.ids().stream().filter(HEADINGS::containsKey).toList();
    return known.stream()
        .filter(id -> isNamed(HEADINGS.getOrDefault(id, ""), wanted))
        .findFirst()
        .orElseThrow(
            () ->
                notes.error(
                    "no column is named "
                        + Notes.quote(wanted)
                        + ", as --column "
                        + quantity.flag()
                        + " says. It has "
                        + known.stream().map(HEADINGS::get).collect(Collectors.joining(", "))));
  }

  private DataFileException lacks(String quantity) {
    return notes.error(
        "none of its columns, whose ids are "
            + columns.ids()
            + ", is known to hold the "
            + quantity
            + ". "
            + BiologicMpr.EXPORT);
  }

  void read(RecordStream stream, BitSet loopStarts) throws IOException {
    Binary mode = columns.optional(MODE);
    Binary frequency = columns.optional(FREQUENCY);
    int loop = 0;
    for (int index = 0; stream.next(); index++) {
      ByteBuffer row = stream.record();
      if (currentId == 0
          && !atRest
          && (!mode.exists() || ((int) mode.in(row) & 3) != OPEN_CIRCUIT)) {
        throw lacks("current");
      }
      loop += loopStarts.get(index) ? 1 : 0;
      records.set(Quantity.STEP_MARK, loop);
      records.set(Quantity.CURRENT, 0);
      double timeS = Objects.requireNonNull(fields.get(Quantity.TIME)).in(row);
      boolean loops = loopStarts.get(index);
      fields.forEach(
          (quantity, field) ->
              records.set(
                  quantity,
                  switch (quantity) {
                    case VOLTAGE ->
                        field.in(row) - (counterElectrode.exists() ? counterElectrode.in(row) : 0);
                    case CURRENT -> currentA(field.in(row), timeS);
                    case CAPACITY -> netAh(field.in(row), loops);
                    case CYCLE -> Math.floor(field.in(row));
                    default -> field.in(row);
                  }));
      lastS = timeS;
      if (records.add(index + 1L) && frequency.in(row) > 0) {
        notes.warnAt(
            index + 1L,
            "rows of an impedance measurement hold means over its periods; they were kept");
      }
    }
    markSteps(records.sorted());
  }

  /** Without a current, the charge since the row before gives what the export calls its mean. */
  private double currentA(double value, double timeS) {
    if (currentId != CHARGE_SINCE_ROW) {
      return value;
    }
    lastA = timeS > lastS ? value * 3600 / (timeS - lastS) : lastA;
    return lastA;
  }

  private double netAh(double countAh, boolean loops) {
    if (!Double.isFinite(countAh)) {
      return netAh;
    }
    boolean falls = countAh * lastCountAh < 0 || Math.abs(countAh) < Math.abs(lastCountAh) / 2;
    boolean restarts =
        counterId == CHARGE_SINCE_ROW || (falls && (loops || counterId == HALF_CYCLE_CHARGE));
    netAh += restarts ? countAh : countAh - lastCountAh;
    lastCountAh = countAh;
    return netAh;
  }

  /** While the other techniques of a loop run, this file has a hole. */
  private void markSteps(Readings rows) {
    Column time = rows.get(Quantity.TIME);
    Column loop = rows.get(Quantity.STEP_MARK);
    for (int row = 1; row < rows.size(); row++) {
      boolean loops = loop.get(row) != loop.get(row - 1);
      if (loops
          || Math.abs(rows.value(Quantity.STEP, row) - rows.value(Quantity.STEP, row - 1)) > 0) {
        rows.stepStarts().set(row);
      }
      if (loops) {
        double nextS = time.get(Math.min(row + 1, rows.size() - 1)) - time.get(row);
        if (time.get(row) - time.get(row - 1) > 2 * nextS + 1) {
          rows.markGap(row, notes);
        }
      }
    }
    rows.remove(Quantity.STEP_MARK);
  }
}
