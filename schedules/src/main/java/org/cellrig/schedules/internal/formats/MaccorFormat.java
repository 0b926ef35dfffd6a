package org.cellrig.schedules.internal.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cellrig.labconfig.CellType;
import org.cellrig.schedules.internal.translation.Action;
import org.cellrig.schedules.internal.translation.Action.Mode;
import org.cellrig.schedules.internal.translation.Dialect;
import org.cellrig.schedules.internal.translation.Line;
import org.cellrig.schedules.internal.translation.Schedule;
import org.cellrig.schedules.internal.translation.Target;

/** The procedure file of Maccor's test editor, with the padding that the editor gives it. */
public final class MaccorFormat implements Format {
  private static final String NO_MODE = "        ";
  private static final String AT_LEAST = ">= ";
  private static final String AT_MOST = "<= ";
  private static final String EQUALS = " = ";

  /** An end, which in a procedure is always a jump to a line. */
  private record Jump(String type, String operator, int index, String value, boolean marked) {}

  @Override
  public Dialect dialect() {
    return Dialect.MACCOR;
  }

  @Override
  public String howToCheck() {
    return "Copy each file to C:\\Maccor\\Procedur and open it in Build Test. Compare its values, ends"
        + " and jumps with the protocol, set the channel's own safety limits, which no procedure holds,"
        + " and run it once on a spare cell while you watch.";
  }

  @Override
  public List<ScheduleFile> write(Schedule schedule, String stem) {
    Xml xml = new Xml().line("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    xml.line("<?maccor-application progid=\"Maccor Procedure File\"?>");
    xml.open("MaccorTestProcedure").open("header").open("BuildTestVersion");
    xml.element("major", "1")
        .element("minor", "5")
        .element("release", "7006")
        .element("build", "32043");
    xml.close().open("FileFormatVersion").element("BTVersion", "11").close();
    xml.open("ProcDesc").element("desc", schedule.name()).close().close().open("ProcSteps");
    List<Line> lines = schedule.lines();
    for (int index = 0; index < lines.size(); index++) {
      Line line = lines.get(index);
      if (line instanceof Line.Timed timed && timed.action().mode() == Mode.PAUSE) {
        untimed(xml, " Pause  ", List.of());
      } else if (line instanceof Line.Timed timed) {
        List<Jump> jumps = new ArrayList<>();
        timed.action().stops().forEach(stop -> jumps.add(jumpOf(stop, timed.after(stop))));
        jumps.addAll(safetyEnds(timed.action(), schedule.target(), index == 0, lines.size()));
        timed(xml, timed.action(), jumps);
      } else if (line instanceof Line.LoopStart start) {
        untimed(xml, "  Do " + start.level() + "  ", List.of());
      } else if (line instanceof Line.LoopEnd end) {
        Jump count = new Jump("Loop Cnt", EQUALS, index + 1, String.valueOf(end.passes()), false);
        untimed(xml, " Loop " + end.level() + " ", List.of(count));
      } else {
        untimed(xml, "AdvCycle", List.of());
      }
    }
    untimed(xml, "  End   ", List.of());
    List<String> notes = new ArrayList<>(schedule.notes());
    notes.add(Safety.temperatureNote(schedule.target()));
    return List.of(new ScheduleFile(stem + ".000", xml.close().close().bytes(true), notes));
  }

  private static Jump jumpOf(Action.Stop stop, int index) {
    String value = Digits.plain(stop.value());
    return switch (stop.quantity()) {
      case TIME -> new Jump("StepTime", EQUALS, index, time(stop.value()), false);
      case CHARGE -> new Jump("Amp Hour", AT_LEAST, index, value, false);
      case VOLTAGE_ABOVE -> new Jump("Voltage ", AT_LEAST, index, value, false);
      case VOLTAGE_BELOW -> new Jump("Voltage ", AT_MOST, index, value, false);
      case CURRENT_BELOW -> new Jump("Current ", AT_MOST, index, value, false);
    };
  }

  /** The first step marks them, and every later one repeats them. A current is a size. */
  private static List<Jump> safetyEnds(Action action, Target target, boolean first, int end) {
    CellType.TripLimits trip = target.cell().trip();
    List<Jump> jumps = new ArrayList<>();
    jumps.add(new Jump("Voltage ", AT_LEAST, end, Digits.plain(trip.maxVoltageV()), first));
    jumps.add(new Jump("Voltage ", AT_MOST, end, Digits.plain(trip.minVoltageV()), first));
    if (first || action.mode() != Mode.REST) {
      double limitA =
          first
              ? Math.max(trip.maxChargeA(), trip.maxDischargeA())
              : action.charges() ? trip.maxChargeA() : trip.maxDischargeA();
      jumps.add(new Jump("Current ", AT_LEAST, end, Digits.plain(limitA), first));
    }
    if (target.hasSensor()) {
      String limit = String.format(Locale.ROOT, "1/%.1f", trip.maxTemperatureC());
      jumps.add(new Jump("Themocpl", AT_LEAST, end, limit, first));
    }
    return jumps;
  }

  private static void timed(Xml xml, Action action, List<Jump> jumps) {
    Mode mode = action.mode();
    String amperes = Digits.plain(Math.abs(action.currentA()));
    xml.open("TestStep");
    xml.element(
        "StepType", mode == Mode.REST ? "  Rest  " : action.charges() ? " Charge " : "Dischrge");
    xml.element(
        "StepMode", mode == Mode.REST ? NO_MODE : mode == Mode.HOLD ? "Voltage " : "Current ");
    xml.element(
        "StepValue",
        mode == Mode.REST ? "" : mode == Mode.HOLD ? Digits.plain(action.voltageV()) : amperes);
    if (mode == Mode.HOLD) {
      xml.open("Limits").element("Current", amperes).close();
    } else if (mode == Mode.CURRENT_THEN_HOLD) {
      xml.open("Limits").element("Voltage", Digits.plain(action.voltageV())).close();
    } else {
      xml.line("<Limits/>");
    }
    ends(xml, jumps);
    Action.Records records = action.records();
    report(xml.open("Reports"), "StepTime", time(records.intervalS()));
    if (Double.isFinite(records.voltageChangeV())) {
      report(xml, "Voltage ", Digits.plain(records.voltageChangeV()));
    }
    if (Double.isFinite(records.currentChangeA()) && mode != Mode.REST) {
      report(xml, "Current ", Digits.plain(records.currentChangeA()));
    }
    finish(xml.close(), "A", "N");
  }

  private static void untimed(Xml xml, String type, List<Jump> jumps) {
    xml.open("TestStep").element("StepType", type).element("StepMode", NO_MODE);
    ends(xml.element("StepValue", "").line("<Limits/>"), jumps);
    finish(xml.line("<Reports/>"), "", "");
  }

  private static void ends(Xml xml, List<Jump> jumps) {
    if (jumps.isEmpty()) {
      xml.line("<Ends/>");
      return;
    }
    xml.open("Ends");
    for (Jump jump : jumps) {
      xml.open("EndEntry").element("EndType", jump.type()).element("SpecialType", " ");
      xml.element("Oper", jump.operator());
      xml.element("Step", String.format(Locale.ROOT, "%03d", jump.index() + 1));
      xml.element("Value", jump.value());
      if (jump.marked()) {
        xml.element("ChanSafetyEnd", "True");
      }
      xml.close();
    }
    xml.close();
  }

  private static void report(Xml xml, String type, String value) {
    xml.open("ReportEntry").element("ReportType", type).element("Value", value).close();
  }

  private static void finish(Xml xml, String range, String option) {
    xml.element("Range", range);
    xml.element("Option1", option).element("Option2", option).element("Option3", option);
    xml.element("StepNote", "").close();
  }

  private static String time(double seconds) {
    long milliseconds = Math.round(1000 * seconds);
    long whole = milliseconds / 1000;
    String fraction = Digits.plain(milliseconds % 1000 / 1000.0).substring(1);
    return whole == 0
        ? "::" + fraction
        : String.format(
            Locale.ROOT, "%02d:%02d:%02d%s", whole / 3600, whole / 60 % 60, whole % 60, fraction);
  }
}
