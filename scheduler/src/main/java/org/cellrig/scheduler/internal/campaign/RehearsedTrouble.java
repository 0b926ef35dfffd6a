package org.cellrig.scheduler.internal.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellrig.drivers.internal.trouble.Trouble;
import org.cellrig.drivers.internal.trouble.Troubled;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.store.Entry;

/** Causes and clears trouble on a simulated bench, so that people can practise their response. */
record RehearsedTrouble(ActiveCampaign run) {
  /** Simulated channels and chambers that are troubled as one. */
  private record Victim(String title, List<Troubled> parts) {}

  /** The order names a cell or a chamber, and its text a trouble. To clear, neither is needed. */
  Answer obey(Order order) {
    if (!run.campaign().lab().simulated()) {
      throw new RunException(
          "trouble is rehearsed on a simulated bench only, and this lab has real instruments.",
          true);
    }
    return run.bench.atOneInstant(
        () -> order.kind() == Order.Kind.TROUBLE ? cause(order) : clear(order));
  }

  private Answer cause(Order order) {
    Trouble trouble = named(order.text());
    String name = order.cell();
    if (name == null) {
      throw new RunException("name the cell or the chamber that is to have the trouble.", true);
    }
    Victim victim =
        victim(trouble, name)
            .orElseThrow(
                () ->
                    new RunException(
                        trouble == Trouble.STUCK_CHAMBER
                            ? name + " is in no chamber."
                            : trouble.label() + " befalls a cell, and " + name + " is a chamber.",
                        true));
    victim.parts().forEach(part -> part.setTrouble(trouble, true));
    return logged(List.of(victim.title() + " now has " + trouble.label()), Entry.Level.WARNING);
  }

  private Answer clear(Order order) {
    List<Trouble> troubles =
        order.text().isEmpty() ? List.of(Trouble.values()) : List.of(named(order.text()));
    List<String> cleared = new ArrayList<>();
    for (String name : order.cell() == null ? names() : List.of(order.cell())) {
      for (Trouble trouble : troubles) {
        Victim victim = victim(trouble, name).orElse(null);
        if (victim != null
            && victim.parts().stream().anyMatch(it -> it.troubles().contains(trouble))) {
          victim.parts().forEach(part -> part.setTrouble(trouble, false));
          cleared.add(victim.title() + " no longer has " + trouble.label());
        }
      }
    }
    return cleared.isEmpty()
        ? Answer.of(true, "There was no such trouble to clear.")
        : logged(cleared, Entry.Level.INFO);
  }

  /** The log must tell a rehearsed alarm from one that the study ran into. */
  private Answer logged(List<String> facts, Entry.Level level) {
    List<String> lines = facts.stream().map(fact -> "Rehearsal: " + fact + ".").toList();
    run.journal.add(
        lines.stream()
            .<Entry>map(line -> new Entry.Event(run.clock.stamp(), null, level, line))
            .toList(),
        Map.of(),
        true);
    return Answer.of(true, String.join("\n", lines));
  }

  /** A cell stands for its cycler or its chamber, where the trouble is theirs. */
  private Optional<Victim> victim(Trouble trouble, String name) {
    if (!names().contains(name)) {
      throw new RunException(
          "no cell or chamber is named " + name + ". There are " + String.join(", ", names()) + ".",
          true);
    }
    Lab.ChannelSpec channel =
        run.campaign().cells().stream()
            .filter(cell -> cell.name().equals(name))
            .map(Campaign.Cell::channel)
            .findFirst()
            .orElse(null);
    SimulatedBench bench = run.bench.setup().simulated().bench();
    if (channel == null || trouble == Trouble.STUCK_CHAMBER) {
      return Optional.ofNullable(channel == null ? name : channel.chamber())
          .map(chamber -> new Victim(chamber, List.of((Troubled) bench.chamber(chamber))))
          .filter(it -> it.parts().get(0).possibleTroubles().contains(trouble));
    }
    boolean link = trouble == Trouble.LOST_LINK;
    Stream<Lab.ChannelSpec> channels =
        link
            ? run.bench.campaigns().values().stream()
                .flatMap(campaign -> campaign.cells().stream())
                .map(Campaign.Cell::channel)
                .filter(it -> it.instrument().equals(channel.instrument()))
            : Stream.of(channel);
    return Optional.of(
        new Victim(
            link ? channel.instrument() : name,
            channels.map(it -> (Troubled) bench.channel(it.instrument(), it.channel())).toList()));
  }

  private List<String> names() {
    List<Campaign.Cell> cells = run.campaign().cells();
    return Stream.concat(
            cells.stream().map(Campaign.Cell::name),
            cells.stream().flatMap(cell -> Stream.ofNullable(cell.channel().chamber())))
        .distinct()
        .toList();
  }

  private static Trouble named(String label) {
    List<String> labels = Stream.of(Trouble.values()).map(Trouble::label).toList();
    if (!labels.contains(label)) {
      throw new RunException(
          "no trouble is named " + label + ". There are " + String.join(", ", labels) + ".", true);
    }
    return Trouble.values()[labels.indexOf(label)];
  }
}
