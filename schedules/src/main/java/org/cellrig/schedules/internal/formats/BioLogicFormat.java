package org.cellrig.schedules.internal.formats;

import static org.cellrig.protocols.text.Dimension.CURRENT;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cellrig.labconfig.CellType;
import org.cellrig.schedules.internal.translation.Action;
import org.cellrig.schedules.internal.translation.Action.Mode;
import org.cellrig.schedules.internal.translation.Dialect;
import org.cellrig.schedules.internal.translation.Line;
import org.cellrig.schedules.internal.translation.Schedule;
import org.cellrig.schedules.internal.translation.Target;
import org.jspecify.annotations.Nullable;

/**
 * BioLogic's settings file with one Modulo Bat technique.
 *
 * @param ecLab whether it is for EC-Lab, which has more rows and other words than BT-Lab
 * @param decimalComma whether the PC that loads it writes 1,5 for one and a half
 */
public record BioLogicFormat(boolean ecLab, boolean decimalComma) implements Format {
  private static final Charset CODE_PAGE = Charset.forName("windows-1252");
  private static final int WIDTH = 20;
  private static final int GROUPS = 3;

  /** The most steps seen in a file of BioLogic's own. */
  private static final int MOST_SEEN = 55;

  /** A value with the three decimals of the format, in the unit that keeps its digits. */
  private record Amount(double value, String unit) {
    static Amount of(double value, String... thousandfoldUnits) {
      int unit = 0;
      double scaled = value;
      while (unit < thousandfoldUnits.length - 1
          && Math.abs(Math.rint(1000 * scaled) / (1000 * scaled) - 1) > 1e-5) {
        scaled *= 1000;
        unit++;
      }
      return new Amount(scaled, thousandfoldUnits[unit]);
    }

    static Amount current(double currentA) {
      return of(Math.abs(currentA), "A", "mA", "µA");
    }
  }

  @Override
  public Dialect dialect() {
    return Dialect.BIOLOGIC;
  }

  @Override
  public String howToCheck() {
    return "Load each file on an empty channel in "
        + (ecLab ? "EC-Lab" : "BT-Lab")
        + ". Compare each sequence's value and unit, limits, jumps and current range, and the safety"
        + " limits, with the protocol, and run it once on a spare cell while you watch.";
  }

  @Override
  public List<ScheduleFile> write(Schedule schedule, String stem) {
    List<String> notes = new ArrayList<>(schedule.notes());
    List<Line> lines = schedule.lines();
    List<String> ranges = CurrentRanges.of(lines);
    List<String> text = header(schedule, stem, notes);
    Map<String, StringBuilder> rows = new LinkedHashMap<>();
    for (int index = 0; index < lines.size(); index++) {
      column(lines.get(index), index, ranges.get(index))
          .forEach(
              (row, cell) ->
                  rows.computeIfAbsent(row, name -> new StringBuilder(padded(name)))
                      .append(padded(cell)));
    }
    if (lines.size() == 1) {
      rows.remove("Ns");
    } else if (lines.size() > MOST_SEEN) {
      notes.add(
          "It has " + lines.size() + " sequences, and how many the software takes is not known.");
    }
    rows.values().forEach(row -> text.add(row.toString()));
    byte[] bytes = (String.join("\r\n", text) + "\r\n").getBytes(CODE_PAGE);
    return List.of(new ScheduleFile(stem + ".mps", bytes, notes));
  }

  private List<String> header(Schedule schedule, String stem, List<String> notes) {
    Target target = schedule.target();
    CellType.TripLimits trip = target.cell().trip();
    List<String> text = new ArrayList<>();
    text.addAll(
        List.of(
            (ecLab ? "EC" : "BT") + "-LAB SETTING FILE",
            "",
            "Number of linked techniques : 1",
            ""));
    text.addAll(List.of("Filename : C:\\Data\\" + stem + ".mps", ""));
    text.add("Device : " + (ecLab ? "MPG-2" : "BCS-815"));
    text.add(
        voltage()
            + " ctrl range : min = "
            + digits(0, 2)
            + " V, max = "
            + digits(highestV(), 2)
            + " V");
    text.add("Safety Limits :");
    text.add("\t" + voltage() + " min = " + limitV(trip.minVoltageV()) + " V");
    text.add("\t" + voltage() + " max = " + limitV(trip.maxVoltageV()) + " V");
    text.add("\t|I| = " + digits(1000 * safeA(schedule, notes), 3) + " mA");
    text.add("\tfor t > 100 ms");
    if (ecLab) {
      text.add("\tDo not start on E overload");
      notes.add("The file has no temperature limit, since EC-Lab's line for one is not known.");
    } else {
      notes.add(Safety.temperatureNote(target));
    }
    if (!ecLab && target.hasSensor()) {
      text.add("\tTemperature max = " + digits(trip.maxTemperatureC(), 2) + " °C");
    }
    text.addAll(cellData(schedule));
    if (!ecLab && target.hasSensor()) {
      text.add("Record Temperature");
    }
    text.add("Cycle Definition : Charge/Discharge alternance");
    text.addAll(
        List.of("Do not turn to OCV between techniques", "", "Technique : 1", "Modulo Bat"));
    return text;
  }

  /** The editor's own defaults, but for the comment and the capacity. */
  private List<String> cellData(Schedule schedule) {
    Amount capacity = Amount.of(schedule.target().cell().capacityAh(), "A.h", "mA.h");
    String least = digits(0.001, 3);
    return List.of(
        "Electrode material : ",
        "Initial state : ",
        "Electrolyte : ",
        "Comments : " + schedule.name().replaceAll("[\\p{Cntrl}\\s\\u0085\\u2028\\u2029]+", " "),
        "Mass of active material : " + least + " mg",
        " at x = " + digits(0, 3),
        "Molecular weight of active material (at x = 0) : " + least + " g/mol",
        "Atomic weight of intercalated ion : " + least + " g/mol",
        "Acquisition started at : xo = " + digits(0, 3),
        "Number of e- transfered per intercalated ion : 1",
        "for DX = 1, DQ = " + digits(26.802, 3) + " mA.h",
        "Battery capacity : " + digits(capacity.value(), 3) + " " + capacity.unit(),
        "Electrode surface area : " + least + " cm²",
        "Characteristic mass : " + least + " g");
  }

  /** The file has one limit for both directions: the lower, if the steps stay under it. */
  private static double safeA(Schedule schedule, List<String> notes) {
    CellType.TripLimits trip = schedule.target().cell().trip();
    double lowerA = Math.min(trip.maxChargeA(), trip.maxDischargeA());
    double higherA = Math.max(trip.maxChargeA(), trip.maxDischargeA());
    if (schedule.actions().stream().allMatch(action -> Math.abs(action.currentA()) < lowerA)) {
      return lowerA;
    }
    notes.add(
        "The file has one current limit for both directions, so it is "
            + CURRENT.format(higherA)
            + " where the cell type says "
            + CURRENT.format(lowerA)
            + ".");
    return higherA;
  }

  private Map<String, String> column(Line line, int index, String range) {
    Action action = line instanceof Line.Timed timed ? timed.action() : null;
    Map<String, String> cells = new LinkedHashMap<>();
    cells.put("Ns", String.valueOf(index));
    control(cells, action);
    cells.put("ctrl_seq", line instanceof Line.LoopEnd loop ? String.valueOf(loop.first()) : "0");
    cells.put(
        "ctrl_repeat", line instanceof Line.LoopEnd loop ? String.valueOf(loop.passes() - 1) : "0");
    put(cells, "ctrl_trigger", "Falling Edge", "ctrl_TO_t", digits(0, 3), "ctrl_TO_t_unit", "d");
    put(cells, "ctrl_Nd", "6", "ctrl_Na", "1", "ctrl_corr", "1");
    cells.put("lim_nb", String.valueOf(action == null ? 0 : action.stops().size()));
    for (int n = 0; n < GROUPS; n++) {
      String group = "lim" + (n + 1);
      if (line instanceof Line.Timed timed && n < timed.action().stops().size()) {
        Action.Stop stop = timed.action().stops().get(n);
        limit(cells, group, stop);
        int next = timed.after(stop);
        put(cells, group + "_action", next == index + 1 ? "Next sequence" : "Goto sequence");
        put(cells, group + "_seq", String.valueOf(next));
      } else {
        put(cells, group + "_type", "Time", group + "_comp", "<", group + "_Q", "Q limit");
        amount(cells, group + "_value", new Amount(0, "s"));
        put(cells, group + "_action", "Next sequence", group + "_seq", String.valueOf(index + 1));
      }
    }
    records(cells, action);
    put(cells, "E range min (V)", digits(0, 3), "E range max (V)", digits(highestV(), 3));
    put(
        cells,
        "I Range",
        range,
        "I Range min",
        "Unset",
        "I Range max",
        "Unset",
        "I Range init",
        "Unset");
    put(cells, "auto rest", "0", "Bandwidth", ecLab ? "5" : "4");
    return cells;
  }

  private void control(Map<String, String> cells, @Nullable Action action) {
    Mode mode = action == null ? null : action.mode();
    put(
        cells,
        "ctrl_type",
        mode == null ? "Loop" : mode == Mode.REST ? "Rest" : mode == Mode.HOLD ? "CV" : "CC");
    put(cells, "Apply I/C", "I");
    if (ecLab) {
      put(cells, "current/potential", "current");
    }
    for (int n = 1; n <= GROUPS; n++) {
      put(cells, "ctrl" + n + "_val", "", "ctrl" + n + "_val_unit", "", "ctrl" + n + "_val_vs", "");
    }
    if (action != null && mode != Mode.REST) {
      boolean holds = mode == Mode.HOLD;
      amount(
          cells,
          "ctrl1_val",
          holds ? Amount.of(action.voltageV(), "V", "mV") : Amount.current(action.currentA()));
      put(cells, "ctrl1_val_vs", holds ? "Ref" : "<None>");
    }
    put(
        cells,
        "N",
        digits(1, 2),
        "charge/discharge",
        action != null && action.currentA() < 0 ? "Discharge" : "Charge");
    if (ecLab) {
      put(cells, "charge/discharge_1", "Charge", "Apply I/C_1", "I", "N1", digits(0, 2));
      put(
          cells,
          "ctrl4_val",
          "",
          "ctrl4_val_unit",
          "",
          "ctrl5_val",
          "",
          "ctrl5_val_unit",
          "",
          "ctrl_tM",
          "0");
    }
  }

  private void limit(Map<String, String> cells, String group, Action.Stop stop) {
    String type =
        switch (stop.quantity()) {
          case TIME -> "Time";
          case CHARGE -> "|Q|";
          case VOLTAGE_ABOVE, VOLTAGE_BELOW -> voltage();
          case CURRENT_BELOW -> "|I|";
        };
    boolean falls =
        stop.quantity() == Action.Quantity.VOLTAGE_BELOW
            || stop.quantity() == Action.Quantity.CURRENT_BELOW;
    put(cells, group + "_type", type, group + "_comp", falls ? "<" : ">", group + "_Q", "Q limit");
    amount(
        cells,
        group + "_value",
        switch (stop.quantity()) {
          case TIME -> new Amount(stop.value(), "s");
          case CHARGE -> new Amount(1000 * stop.value(), "mA.h");
          case VOLTAGE_ABOVE, VOLTAGE_BELOW -> Amount.of(stop.value(), "V", "mV");
          case CURRENT_BELOW -> Amount.of(1000 * stop.value(), "mA", "µA");
        });
  }

  private void records(Map<String, String> cells, @Nullable Action action) {
    Map<String, Amount> rules = new LinkedHashMap<>();
    if (action != null) {
      Action.Records records = action.records();
      rules.put("Time", new Amount(records.intervalS(), "s"));
      // A hold's voltage stands still, and a constant current's current.
      if (action.mode() == Mode.HOLD && Double.isFinite(records.currentChangeA())) {
        rules.put("I", Amount.of(1000 * records.currentChangeA(), "mA", "µA"));
      } else if (Double.isFinite(records.voltageChangeV())) {
        rules.put(voltage(), Amount.of(records.voltageChangeV(), "V", "mV"));
      }
    }
    cells.put("rec_nb", String.valueOf(rules.size()));
    List<String> types = List.copyOf(rules.keySet());
    for (int n = 0; n < GROUPS; n++) {
      String type = n < types.size() ? types.get(n) : "";
      cells.put("rec" + (n + 1) + "_type", type.isEmpty() ? "Time" : type);
      amount(cells, "rec" + (n + 1) + "_value", rules.getOrDefault(type, new Amount(0, "s")));
    }
  }

  private void amount(Map<String, String> cells, String row, Amount amount) {
    put(cells, row, digits(amount.value(), 3), row + "_unit", amount.unit());
  }

  private static void put(Map<String, String> cells, String... rowsAndValues) {
    for (int i = 0; i < rowsAndValues.length; i += 2) {
      cells.put(rowsAndValues[i], rowsAndValues[i + 1]);
    }
  }

  private String voltage() {
    return ecLab ? "Ewe" : "Ecell";
  }

  private double highestV() {
    return ecLab ? 5 : 9;
  }

  /** BioLogic's own have two decimals, but a limit must not be rounded. */
  private String limitV(double voltageV) {
    return digits(voltageV, Math.abs(100 * voltageV - Math.rint(100 * voltageV)) < 1e-6 ? 2 : 3);
  }

  private String digits(double value, int decimals) {
    String text = String.format(Locale.ROOT, "%." + decimals + "f", value);
    return decimalComma ? text.replace('.', ',') : text;
  }

  private static String padded(String cell) {
    return cell + " ".repeat(Math.max(0, WIDTH - cell.length()));
  }
}
