package org.cellrig.scheduler.internal.changes;

import static org.cellrig.protocols.text.Dimension.CHARGE;
import static org.cellrig.protocols.text.Dimension.CURRENT;
import static org.cellrig.protocols.text.Dimension.FRACTION;
import static org.cellrig.protocols.text.Dimension.HEATING_RATE;
import static org.cellrig.protocols.text.Dimension.TEMPERATURE;
import static org.cellrig.protocols.text.Dimension.TIME;
import static org.cellrig.protocols.text.Dimension.VOLTAGE;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.labconfig.Lab;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Dimension;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.steps.ProtocolCursor;
import org.cellrig.scheduler.internal.steps.Protocols;
import org.jspecify.annotations.Nullable;

/** Compares two campaigns by what they mean, so that a comment or a respelling is no change. */
public final class CampaignDiff {
  private static final String NOW = "now";
  private static final Set<String> COMPARED_BY_CELL =
      Set.of(
          "lab",
          "cellType",
          "cells",
          "aging",
          "checkup",
          "end",
          "logging",
          "sources",
          "groups",
          "followedCheckups",
          "instruments",
          "chambers",
          "channels",
          "simulation");

  private final List<Change> changes = new ArrayList<>();
  private @Nullable String cell;

  private CampaignDiff() {}

  public static List<Change> between(Campaign was, Campaign now) {
    CampaignDiff diff = new CampaignDiff();
    diff.settings(was, now, "");
    diff.settings(was.lab(), now.lab(), "the lab's ");
    diff.differ(
        Change.Kind.PLAN,
        "followed_checkups",
        was.followedCheckups(),
        now.followedCheckups(),
        "from the next record");
    Map<String, Campaign.Cell> before = new LinkedHashMap<>();
    was.cells().forEach(each -> before.put(each.name(), each));
    for (Campaign.Cell each : now.cells()) {
      Campaign.Cell earlier = before.remove(each.name());
      diff.cell = each.name();
      if (earlier == null) {
        diff.add(
            Change.Kind.ADD_CELL,
            "is added on channel "
                + each.channel().name()
                + (each.group() == null ? "" : ", in group " + each.group()),
            "now, starting with a checkup");
      } else {
        diff.wiring(earlier.channel(), was.lab(), each.channel(), now.lab());
        diff.plan(was.planOf(earlier), now.planOf(each));
        diff.show(
            Change.Kind.DESCRIPTION,
            "its group",
            Objects.toString(earlier.group(), "none"),
            Objects.toString(each.group(), "none"),
            NOW);
        diff.show(
            Change.Kind.DESCRIPTION,
            "its properties",
            new TreeMap<>(earlier.properties()),
            new TreeMap<>(each.properties()),
            NOW);
      }
    }
    for (Campaign.Cell gone : before.values()) {
      diff.cell = gone.name();
      diff.add(
          Change.Kind.REMOVE_CELL,
          "is taken out, and channel "
              + gone.channel().name()
              + " is turned off and freed. Its data stay",
          NOW);
    }
    return diff.changes.stream().distinct().toList();
  }

  /** Whatever else a record holds, so that a key which is added to the files is not overlooked. */
  private void settings(Record was, Record now, String owner) {
    for (RecordComponent part : was.getClass().getRecordComponents()) {
      try {
        if (!COMPARED_BY_CELL.contains(part.getName())) {
          differ(
              Change.Kind.SETTINGS,
              owner + part.getName(),
              part.getAccessor().invoke(was),
              part.getAccessor().invoke(now),
              "at the next start");
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private void wiring(Lab.ChannelSpec was, Lab wasLab, Lab.ChannelSpec now, Lab nowLab) {
    if (!was.instrument().equals(now.instrument())
        || !was.channel().equals(now.channel())
        || !Objects.equals(was.chamber(), now.chamber())
        || !Objects.equals(was.temperatureFrom(), now.temperatureFrom())) {
      add(
          Change.Kind.MOVE_CELL,
          "moves from " + place(was) + " to " + place(now),
          "now: its old channel is turned off, and it waits until you have moved it and resume it");
    } else {
      differ(Change.Kind.CELL_TYPE, "the lab file's entry for its channel", was, now, NOW);
    }
    String name = cell;
    cell = null;
    for (String used :
        Stream.of(now.instrument(), now.chamber()).filter(Objects::nonNull).toList()) {
      boolean changed =
          wasLab.instruments().stream()
                  .anyMatch(
                      old ->
                          old.name().equals(used)
                              && !Bench.sameConnection(old, Bench.config(nowLab, used)))
              || wasLab.chambers().stream()
                  .anyMatch(old -> old.name().equals(used) && !nowLab.chambers().contains(old));
      if (changed) {
        InstrumentConfig old = Bench.config(wasLab, used);
        String address = Bench.config(nowLab, used).address();
        add(
            Change.Kind.INSTRUMENT,
            "the lab file's entry for "
                + used
                + " changes"
                + (old.address().equals(address)
                    ? ""
                    : ", from " + old.address() + " to " + address),
            "only by a restart");
      }
    }
    cell = name;
    if (nowLab.simulated() && !wasLab.simulation().equals(nowLab.simulation())) {
      changes.add(
          new Change(
              Change.Kind.INSTRUMENT, null, "the simulated cells change", "only by a restart"));
    }
  }

  private static String place(Lab.ChannelSpec channel) {
    return channel.name()
        + " (channel "
        + channel.channel()
        + " of "
        + channel.instrument()
        + (channel.chamber() == null ? "" : ", in " + channel.chamber())
        + (channel.temperatureFrom() == null ? "" : ", sensor of " + channel.temperatureFrom())
        + ")";
  }

  private void plan(Campaign was, Campaign now) {
    type(was.cellType(), now.cellType());
    List<String> wasTests = was.checkup().stream().map(CampaignDiff::title).toList();
    List<String> nowTests = now.checkup().stream().map(CampaignDiff::title).toList();
    String duringCheckup = "from its next test. A test under way starts again if it is edited";
    show(Change.Kind.PLAN, "its checkup", wasTests, nowTests, duringCheckup);
    for (int index = 0; index < nowTests.size(); index++) {
      int old = wasTests.equals(nowTests) ? index : wasTests.indexOf(nowTests.get(index));
      if (old >= 0) {
        test(
            "the checkup's " + nowTests.get(index),
            was.checkup().get(old),
            now.checkup().get(index),
            duringCheckup);
      }
    }
    aging(was.aging(), now.aging());
    show(
        Change.Kind.END,
        "its end",
        ending(was.end()),
        ending(now.end()),
        "at the end of its cycle or checkup. A cell that has finished goes on if it can");
    differ(Change.Kind.LOGGING, "its logging", was.logging(), now.logging(), NOW);
  }

  private void aging(Campaign.@Nullable Aging was, Campaign.@Nullable Aging now) {
    String restarts =
        "now if it is aging, where the cycle under way starts again; otherwise after its checkup";
    show(Change.Kind.PLAN, "its aging", title(was), title(now), restarts);
    if (was != null && now != null) {
      if (was.storeAtSoc().isEmpty() && now.storeAtSoc().isEmpty()) {
        test("its aging", was.test(), now.test(), restarts);
      }
      differ(
          Change.Kind.PLAN,
          "what runs before its aging",
          meaning(was.before()),
          meaning(now.before()),
          "after its next checkup");
      show(
          Change.Kind.PLAN,
          "the interval of its checkups",
          every(was),
          every(now),
          "at the end of its cycle");
    }
  }

  private void test(String what, Campaign.Test was, Campaign.Test now, String when) {
    if (!Protocols.meaning(was.protocol().steps())
        .equals(Protocols.meaning(now.protocol().steps()))) {
      List<String> gone = sentences(was);
      List<String> added = sentences(now);
      gone.removeAll(sentences(now));
      added.removeAll(sentences(was));
      add(
          Change.Kind.PLAN,
          "the steps of "
              + what
              + " change"
              + (gone.isEmpty() ? "" : "; out: " + some(gone))
              + (added.isEmpty() ? "" : "; in: " + some(added)),
          when);
    }
    show(
        Change.Kind.PLAN,
        "the soak of " + what,
        Words.duration(was.soakS()),
        Words.duration(now.soakS()),
        "from its next soak");
  }

  private void type(CellType was, CellType now) {
    show(Change.Kind.CELL_TYPE, "its cell type", was.name(), now.name(), NOW);
    show(
        Change.Kind.CELL_TYPE,
        "its capacity",
        CHARGE.format(was.capacityAh()),
        CHARGE.format(now.capacityAh()),
        NOW);
    show(
        Change.Kind.CELL_TYPE,
        "its cut-off 'full'",
        VOLTAGE.format(was.fullV()),
        VOLTAGE.format(now.fullV()),
        NOW);
    show(
        Change.Kind.CELL_TYPE,
        "its cut-off 'empty'",
        VOLTAGE.format(was.emptyV()),
        VOLTAGE.format(now.emptyV()),
        NOW);
    show(
        Change.Kind.CELL_TYPE,
        "its taper current",
        CURRENT.format(was.taperA()),
        CURRENT.format(now.taperA()),
        NOW);
    if (!Objects.equals(was.electrodes(), now.electrodes())) {
      show(
          Change.Kind.CELL_TYPE,
          "its electrode curves",
          was.electrodes() == null ? "none" : "the earlier ones",
          named(now.electrodes()),
          NOW);
    }
    CellType.TripLimits old = was.trip();
    CellType.TripLimits trip = now.trip();
    limit("min_voltage", VOLTAGE, old.minVoltageV(), trip.minVoltageV());
    limit("max_voltage", VOLTAGE, old.maxVoltageV(), trip.maxVoltageV());
    limit("max_charge_current", CURRENT, old.maxChargeA(), trip.maxChargeA());
    limit("max_discharge_current", CURRENT, old.maxDischargeA(), trip.maxDischargeA());
    limit("min_temperature", TEMPERATURE, old.minTemperatureC(), trip.minTemperatureC());
    limit("max_temperature", TEMPERATURE, old.maxTemperatureC(), trip.maxTemperatureC());
    limit("max_temperature_rise", HEATING_RATE, old.maxRiseCPerMin(), trip.maxRiseCPerMin());
  }

  private static String named(CellType.@Nullable HalfCells files) {
    return files == null ? "none" : files.negative().name() + " and " + files.positive().name();
  }

  private void limit(String key, Dimension dimension, double was, double now) {
    if (was != now) {
      boolean wider = key.startsWith("min") == now < was;
      String span = key + " from " + dimension.format(was) + " to " + dimension.format(now);
      add(
          wider ? Change.Kind.WIDEN_LIMIT : Change.Kind.CELL_TYPE,
          wider
              ? "WIDENS the trip limit " + span + ", so the cell is less protected"
              : "tightens the trip limit " + span,
          NOW);
    }
  }

  private static String title(Campaign.@Nullable Aging aging) {
    return aging == null
        ? "none"
        : title(aging.test())
            + (aging.storeAtSoc().isPresent()
                ? " and " + FRACTION.format(aging.storeAtSoc().getAsDouble()) + " SOC"
                : "");
  }

  private static String title(Campaign.Test test) {
    return test.protocol().name()
        + (test.temperatureC().isPresent()
            ? " at " + TEMPERATURE.format(test.temperatureC().getAsDouble())
            : "");
  }

  private static String meaning(Campaign.@Nullable Test test) {
    return test == null ? "" : Protocols.meaning(test.protocol().steps());
  }

  private static List<String> sentences(Campaign.Test test) {
    return Step.leaves(test.protocol().steps()).stream()
        .map(ProtocolCursor::textOf)
        .distinct()
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static String some(List<String> sentences) {
    return sentences.stream()
            .limit(3)
            .map(text -> "'" + text + "'")
            .collect(Collectors.joining(", "))
        + (sentences.size() > 3 ? " and " + (sentences.size() - 3) + " more" : "");
  }

  private static String every(Campaign.Aging aging) {
    return either(
        aging.everyCycles().stream().mapToObj(cycles -> cycles + " cycles"),
        aging.everyS().stream().mapToObj(CampaignDiff::time),
        aging.everyAh().stream().mapToObj(CHARGE::format));
  }

  private static String ending(Campaign.Ending end) {
    return either(
        end.sohBelow().stream()
            .mapToObj(
                soh ->
                    "SOH below "
                        + FRACTION.format(soh)
                        + (end.minCheckups() > 1
                            ? " after " + end.minCheckups() + " checkups"
                            : "")),
        Stream.concat(
            end.cycles().stream().mapToObj(cycles -> cycles + " cycles"),
            end.checkups().stream().mapToObj(checkups -> checkups + " checkups")),
        end.durationS().stream().mapToObj(CampaignDiff::time));
  }

  private static String either(Stream<String> one, Stream<String> two, Stream<String> three) {
    return Stream.of(one, two, three).flatMap(each -> each).collect(Collectors.joining(" or "));
  }

  private static String time(double seconds) {
    return seconds % 86_400 == 0 ? Math.round(seconds / 86_400) + " days" : TIME.format(seconds);
  }

  private void show(Change.Kind kind, String what, Object was, Object now, String when) {
    if (!was.equals(now)) {
      add(kind, what + ": " + was + " becomes " + now, when);
    }
  }

  private void differ(
      Change.Kind kind, String what, @Nullable Object was, @Nullable Object now, String when) {
    if (!Objects.equals(was, now)) {
      add(kind, what + " changes", when);
    }
  }

  private void add(Change.Kind kind, String what, String when) {
    changes.add(new Change(kind, cell, what, when));
  }
}
