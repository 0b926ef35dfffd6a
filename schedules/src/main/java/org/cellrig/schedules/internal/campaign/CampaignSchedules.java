package org.cellrig.schedules.internal.campaign;

import static org.cellrig.protocols.text.Dimension.CHARGE;
import static org.cellrig.protocols.text.Dimension.TEMPERATURE;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Dimension;
import org.cellrig.schedules.internal.formats.Format;
import org.cellrig.schedules.internal.formats.ScheduleFile;
import org.cellrig.schedules.internal.translation.CellState;
import org.cellrig.schedules.internal.translation.Refusal;
import org.cellrig.schedules.internal.translation.Schedule;
import org.cellrig.schedules.internal.translation.Target;
import org.cellrig.schedules.internal.translation.Translator;
import org.jspecify.annotations.Nullable;

/** Writes each test of a campaign's checkups, and its aging, as one schedule. */
public final class CampaignSchedules {
  /**
   * What became of one protocol.
   *
   * @param role its place in the campaign, such as "checkup, test 2"
   * @param files none if it was refused
   */
  public record Outcome(
      @Nullable String group,
      String role,
      String protocol,
      List<ScheduleFile> files,
      List<String> notes,
      @Nullable String refusal) {}

  private final Format format;
  private final OptionalDouble capacityAh;
  private final boolean nearest;
  private final FileNames names = new FileNames();

  /**
   * Makes a writer for one campaign.
   *
   * @param capacityAh the capacity for steps in % SOC, if not the nominal one
   * @param nearest whether to write the form offered for what the format cannot hold
   */
  public CampaignSchedules(Format format, OptionalDouble capacityAh, boolean nearest) {
    this.format = format;
    this.capacityAh = capacityAh;
    this.nearest = nearest;
  }

  /** For each group, the tests of a checkup in their order, and then the aging. */
  public List<Outcome> of(Campaign campaign) {
    List<Outcome> outcomes = new ArrayList<>();
    for (Campaign plan : campaign.plans()) {
      for (int index = 0; index < plan.checkup().size(); index++) {
        Campaign.Test test = plan.checkup().get(index);
        outcomes.add(
            write(
                plan,
                "checkup, test " + (index + 1),
                test,
                List.of(),
                translator -> translator.once(test.protocol().name(), test.protocol().steps())));
      }
      Campaign.Aging aging = plan.aging();
      if (aging != null) {
        outcomes.add(
            write(
                plan,
                "aging",
                aging.test(),
                intervalNotes(aging),
                translator -> translate(aging, translator)));
      }
    }
    return outcomes;
  }

  private static Schedule translate(Campaign.Aging aging, Translator translator) {
    Campaign.Test first = aging.before();
    List<Step> before = first == null ? List.of() : first.protocol().steps();
    return translator.cycled(
        aging.test().protocol().name(), before, aging.test().protocol().steps(), cyclesOf(aging));
  }

  private static long cyclesOf(Campaign.Aging aging) {
    return aging.storeAtSoc().isPresent()
        ? 1
        : aging.everyCycles().orElse((int) Translator.AMPLE_PASSES);
  }

  private static List<String> intervalNotes(Campaign.Aging aging) {
    if (aging.storeAtSoc().isPresent()) {
      return List.of("It stores the cell until the next checkup.");
    }
    List<String> sooner = new ArrayList<>();
    aging.everyS().ifPresent(timeS -> sooner.add(inDays(timeS)));
    aging.everyAh().ifPresent(chargeAh -> sooner.add(CHARGE.format(chargeAh) + " in and out"));
    String cycles = "It runs " + cyclesOf(aging) + (cyclesOf(aging) == 1 ? " cycle" : " cycles");
    return List.of(
        sooner.isEmpty()
            ? cycles + ", up to the next checkup."
            : cycles
                + ". The file cannot tell that a checkup is due after "
                + String.join(" or ", sooner)
                + ": stop it then yourself.");
  }

  private static String inDays(double timeS) {
    return timeS % 86_400 == 0
        ? Math.round(timeS / 86_400) + " days"
        : Dimension.TIME.format(timeS);
  }

  private Outcome write(
      Campaign plan,
      String role,
      Campaign.Test test,
      List<String> ownNotes,
      Function<Translator, Schedule> translation) {
    String group = plan.cells().get(0).group();
    String name = test.protocol().name();
    String stem = names.next(group == null ? name : group + "-" + name);
    boolean hasSensor =
        plan.cells().stream()
            .map(Campaign.Cell::channel)
            .allMatch(
                channel ->
                    channel.temperatureFrom() == null
                        && !channel.accepted().contains(Lab.Risk.NO_TEMPERATURE_SENSOR));
    Target target =
        new Target(
            format.dialect(),
            plan.cellType(),
            plan.logging(),
            capacityAh.orElse(plan.cellType().capacityAh()),
            hasSensor,
            nearest);
    try {
      List<ScheduleFile> files =
          format.write(translation.apply(new Translator(target, CellState.UNKNOWN)), stem);
      List<String> notes = new ArrayList<>(ownNotes);
      test.temperatureC()
          .ifPresent(
              temperatureC ->
                  notes.add(
                      "The file does not set the chamber. Before you start it, hold the cell at "
                          + TEMPERATURE.format(temperatureC)
                          + (test.soakS() > 0
                              ? " for " + Math.round(Math.ceil(test.soakS() / 60)) + " min."
                              : ".")));
      files.forEach(file -> notes.addAll(file.notes()));
      return new Outcome(group, role, name, files, notes.stream().distinct().toList(), null);
    } catch (Refusal refusal) {
      return new Outcome(group, role, name, List.of(), List.of(), refusal.getMessage());
    }
  }
}
