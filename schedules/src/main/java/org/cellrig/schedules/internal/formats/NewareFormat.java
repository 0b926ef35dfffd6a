package org.cellrig.schedules.internal.formats;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.cellrig.labconfig.CellType;
import org.cellrig.schedules.internal.translation.Action;
import org.cellrig.schedules.internal.translation.Action.Quantity;
import org.cellrig.schedules.internal.translation.Dialect;
import org.cellrig.schedules.internal.translation.Line;
import org.cellrig.schedules.internal.translation.Schedule;
import org.cellrig.schedules.internal.translation.Target;

/** The step file of Neware's BTS 8, in version 17 and with currents as written. */
public final class NewareFormat implements Format {
  /** As on a driven channel, no step may move this many times the capacity. */
  private static final double MOST_CAPACITIES = 1.25;

  /** Long enough for a step to end at its cut-off before a limit just beyond it trips. */
  private static final double PROTECTION_DELAY_S = 0.5;

  private static final int LOOP = 5;
  private static final int END = 6;
  private static final int PAUSE = 13;
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("yyyyMMddHHmmss", Locale.ROOT);

  @Override
  public Dialect dialect() {
    return Dialect.NEWARE;
  }

  @Override
  public String howToCheck() {
    return "Open each file in the BTS Client's step editor. Compare its currents, voltages, times,"
        + " loop counts and protection limits with the protocol, and run it once on a spare cell while you watch.";
  }

  @Override
  public List<ScheduleFile> write(Schedule schedule, String stem) {
    Target target = schedule.target();
    Xml xml = new Xml().line("<?xml version=\"1.0\" encoding=\"GB2312\"?>").open("root");
    xml.open(
        "config type=\"Step File\" version=\"17\" client_version=\"BTS Client 8.0.0.478(2024.06.24)(R3)\" date=\"%s\" Guid=\"%s\""
            .formatted(DATE.format(LocalDateTime.now(ZoneId.systemDefault())), UUID.randomUUID()));
    xml.open("Head_Info");
    set(xml, "Operate", "66");
    set(xml, "Scale", "1");
    xml.line("<Start_Step Value=\"1\" Hide_Ctrl_Step=\"0\" />");
    set(xml, "Creator", "cellrig");
    set(xml, "Remark", schedule.name());
    set(xml, "RateType", "103");
    set(xml, "MultCap", milliampereSeconds(target.cell().capacityAh()));
    xml.close().open("Whole_Prt");
    protect(xml, target);
    record(xml, new Action.Records(target.logging().intervalS(), Double.NaN, Double.NaN));
    List<Line> lines = schedule.lines();
    xml.close().open("Step_Info Num=\"" + (lines.size() + 1) + "\"");
    for (int index = 0; index < lines.size(); index++) {
      if (lines.get(index) instanceof Line.Timed timed
          && timed.action().mode() == Action.Mode.PAUSE) {
        open(xml, index, PAUSE);
      } else if (lines.get(index) instanceof Line.Timed timed) {
        timed(open(xml, index, typeOf(timed.action())), timed.action(), target);
      } else if (lines.get(index) instanceof Line.LoopEnd loop) {
        open(xml, index, LOOP).open("Limit").open("Other");
        set(xml, "Start_Step", String.valueOf(loop.first() + 1));
        set(xml, "Cycle_Count", String.valueOf(loop.passes()));
        xml.close().close();
      }
      xml.close();
    }
    open(xml, lines.size(), END).close().close();
    xml.open("SMBUS")
        .line("<SMBUS_Info Num=\"0\" AdjacentInterval=\"0\" />")
        .close()
        .close()
        .close();
    List<String> notes = new ArrayList<>(schedule.notes());
    notes.add(
        "A constant current with no time of its own is given that of two capacities, and the test"
            + " stops if one step moves 1.25 capacities.");
    notes.add(Safety.temperatureNote(target));
    return List.of(new ScheduleFile(stem + ".xml", xml.bytes(false), notes));
  }

  private static Xml open(Xml xml, int index, int type) {
    return xml.open("Step%1$s Step_ID=\"%1$s\" Step_Type=\"%2$s\"".formatted(index + 1, type));
  }

  private static int typeOf(Action action) {
    return switch (action.mode()) {
      case CURRENT -> action.charges() ? 1 : 2;
      case HOLD -> action.charges() ? 3 : 19;
      case CURRENT_THEN_HOLD -> action.charges() ? 7 : 20;
      default -> 4;
    };
  }

  private static void timed(Xml xml, Action action, Target target) {
    double sizeA = Math.abs(action.currentA());
    double timeS = action.limit(Quantity.TIME);
    if (Double.isNaN(timeS) && action.mode() == Action.Mode.CURRENT) {
      // Some readers of these files insist on a time.
      timeS = Math.min(Dialect.NEWARE.longestS(), Math.ceil(2 * 3600 * largerAh(target) / sizeA));
    }
    record(xml, action.records());
    xml.open("Limit").open("Main");
    set(xml, "Curr", milliamperes(sizeA == 0 ? Double.NaN : sizeA));
    set(xml, "Volt", whole(action.voltageV() * 10_000));
    set(xml, "Time", whole(timeS * 1000));
    set(xml, "Cap", milliampereSeconds(action.limit(Quantity.CHARGE)));
    set(xml, "Stop_Curr", milliamperes(action.limit(Quantity.CURRENT_BELOW)));
    double stopV = action.limit(action.charges() ? Quantity.VOLTAGE_ABOVE : Quantity.VOLTAGE_BELOW);
    set(xml, "Stop_Volt", whole(stopV * 10_000));
    xml.close().close();
    protect(xml, target);
  }

  private static void record(Xml xml, Action.Records records) {
    xml.open("Record").open("Main");
    set(xml, "Time", whole(records.intervalS() * 1000));
    set(xml, "Volt", whole(Math.max(1, records.voltageChangeV() * 10_000)));
    set(xml, "Curr", milliamperes(records.currentChangeA()));
    xml.close().close();
  }

  private static void protect(Xml xml, Target target) {
    CellType.TripLimits trip = target.cell().trip();
    xml.open("Protect").open("Main").open("Volt");
    set(xml, "Upper", whole(trip.maxVoltageV() * 10_000));
    set(xml, "Lower", whole(trip.minVoltageV() * 10_000));
    xml.close().open("Curr");
    set(xml, "Upper", milliamperes(trip.maxChargeA()));
    set(xml, "Lower", milliamperes(-trip.maxDischargeA()));
    xml.close();
    set(xml, "Delay_Time", whole(PROTECTION_DELAY_S * 1000));
    set(xml.open("Cap"), "Upper", milliampereSeconds(MOST_CAPACITIES * largerAh(target)));
    xml.close().close();
    if (target.hasSensor()) {
      set(xml.open("Aux").open("Temp"), "Upper", whole(trip.maxTemperatureC() * 10));
      xml.close().close();
    }
    xml.close();
  }

  private static double largerAh(Target target) {
    return Math.max(target.capacityAh(), target.cell().capacityAh());
  }

  /** A setting with no value is left out. */
  private static void set(Xml xml, String name, String value) {
    if (!value.isEmpty()) {
      xml.line("<" + name + " Value=\"" + Xml.escape(value) + "\" />");
    }
  }

  private static String whole(double value) {
    return Double.isFinite(value) ? String.valueOf(Math.round(value)) : "";
  }

  private static String milliamperes(double currentA) {
    return Double.isFinite(currentA) ? Digits.plain(1000 * currentA) : "";
  }

  /** Whole where that keeps five figures, as in Neware's own files. */
  private static String milliampereSeconds(double chargeAh) {
    double value = 3_600_000 * chargeAh;
    return value < 10_000 ? Digits.plain(value) : whole(value);
  }
}
