package org.cellrig.schedules.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.Step;
import org.cellrig.schedules.internal.translation.Action;
import org.cellrig.schedules.internal.translation.Dialect;
import org.cellrig.schedules.internal.translation.Line;
import org.cellrig.schedules.internal.translation.Refusal;
import org.cellrig.schedules.internal.translation.Schedule;

/** A CSV table with a row for each step, to be typed into any cycler's editor. */
public final class TableFormat implements Format {
  private static final List<String> COLUMNS =
      Stream.of(
              "step action current_a voltage_v power_w resistance_ohm profile temperature_c soak_s",
              "end_time_s end_charge_ah end_voltage_above_v end_voltage_below_v end_current_below_a",
              "jumps loop_to_step passes record_every_s record_change_v record_change_a",
              "min_voltage_v max_voltage_v max_charge_a max_discharge_a min_temperature_c max_temperature_c",
              "instruction")
          .flatMap(names -> Stream.of(names.split(" ", -1)))
          .toList();

  @Override
  public Dialect dialect() {
    return Dialect.TABLE;
  }

  @Override
  public String howToCheck() {
    return "Enter the rows in your cycler's editor. Positive current charges, and 'passes' counts all"
        + " passes, where some editors count repeats. Run it once on a spare cell while you watch.";
  }

  @Override
  public List<ScheduleFile> write(Schedule schedule, String stem) {
    List<ScheduleFile> files = new ArrayList<>();
    List<String> rows = new ArrayList<>(List.of(String.join(",", COLUMNS)));
    List<Line> lines = schedule.lines();
    for (int index = 0; index <= lines.size(); index++) {
      Map<String, String> row = new HashMap<>(Map.of("step", String.valueOf(index + 1)));
      if (index == lines.size()) {
        row.put("action", "end");
      } else if (lines.get(index) instanceof Line.LoopEnd loop) {
        row.put("action", "loop");
        put(row, "loop_to_step", loop.first() + 1);
        row.put("passes", String.valueOf(loop.passes()));
      } else if (lines.get(index) instanceof Line.Timed timed) {
        describe(row, timed, index);
        limits(row, schedule.target().cell().trip());
        if (timed.action().source() instanceof Step.Cell step
            && step.drive() instanceof Drive.Profile profile) {
          files.add(profileFile(profile, stem + ".step-" + (index + 1) + ".csv"));
          row.put("profile", files.get(files.size() - 1).name());
        }
      }
      rows.add(
          COLUMNS.stream()
              .map(name -> row.getOrDefault(name, ""))
              .collect(Collectors.joining(",")));
    }
    files.add(0, new ScheduleFile(stem + ".csv", bytes(rows), schedule.notes()));
    return files;
  }

  private static void describe(Map<String, String> row, Line.Timed timed, int index) {
    Action action = timed.action();
    row.put("action", wordFor(action));
    put(row, "current_a", action.currentA() == 0 ? Double.NaN : action.currentA());
    put(row, "voltage_v", action.voltageV());
    Drive drive = action.source() instanceof Step.Cell step ? step.drive() : null;
    if (drive instanceof Drive.Power power) {
      put(row, "power_w", power.powerW());
    } else if (drive instanceof Drive.Resistance load) {
      put(row, "resistance_ohm", load.resistanceOhm());
    } else if (action.source() instanceof Step.Chamber chamber) {
      put(row, "temperature_c", chamber.temperatureC());
      put(row, "soak_s", chamber.soakS());
    }
    List<String> jumps = new ArrayList<>();
    for (Action.Stop stop : action.stops()) {
      put(row, columnOf(stop), stop.value());
      if (timed.after(stop) != index + 1) {
        jumps.add(columnOf(stop) + " -> " + (timed.after(stop) + 1));
      }
    }
    row.put("jumps", String.join(" and ", jumps));
    put(row, "record_every_s", action.records().intervalS());
    put(row, "record_change_v", action.records().voltageChangeV());
    put(row, "record_change_a", action.records().currentChangeA());
    String sentence = Refusal.textOf(action.source()).replaceAll("\\s+", " ").replace("\"", "\"\"");
    row.put("instruction", '"' + sentence + '"');
  }

  private static String wordFor(Action action) {
    String direction = action.charges() ? "charge" : "discharge";
    return switch (action.mode()) {
      case CURRENT -> "cc " + direction;
      case CURRENT_THEN_HOLD -> "cc-cv " + direction;
      case HOLD -> "cv " + direction;
      default -> action.mode().name().toLowerCase(Locale.ROOT);
    };
  }

  private static String columnOf(Action.Stop stop) {
    return switch (stop.quantity()) {
      case TIME -> "end_time_s";
      case CHARGE -> "end_charge_ah";
      case VOLTAGE_ABOVE -> "end_voltage_above_v";
      case VOLTAGE_BELOW -> "end_voltage_below_v";
      case CURRENT_BELOW -> "end_current_below_a";
    };
  }

  private static void limits(Map<String, String> row, CellType.TripLimits trip) {
    put(row, "min_voltage_v", trip.minVoltageV());
    put(row, "max_voltage_v", trip.maxVoltageV());
    put(row, "max_charge_a", trip.maxChargeA());
    put(row, "max_discharge_a", trip.maxDischargeA());
    put(row, "min_temperature_c", trip.minTemperatureC());
    put(row, "max_temperature_c", trip.maxTemperatureC());
  }

  private static ScheduleFile profileFile(Drive.Profile profile, String name) {
    List<String> rows = new ArrayList<>();
    rows.add("time_s,duration_s," + (profile.inWatts() ? "power_w" : "current_a"));
    double[] timesS = profile.timesS();
    for (int row = 0; row < profile.values().length; row++) {
      rows.add(
          String.join(
              ",",
              Digits.plain(timesS[row]),
              Digits.plain(timesS[row + 1] - timesS[row]),
              Digits.plain(profile.values()[row])));
    }
    return new ScheduleFile(name, bytes(rows), List.of("The profile repeats until its step ends."));
  }

  private static void put(Map<String, String> row, String column, double value) {
    row.put(column, Double.isFinite(value) ? Digits.plain(value) : "");
  }

  private static byte[] bytes(List<String> rows) {
    return (String.join("\r\n", rows) + "\r\n").getBytes(UTF_8);
  }
}
