package org.cellrig.service.internal.dashboard;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellrig.labconfig.Campaign;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.changes.StoredCampaign;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * What a cell is, and what its campaign has it do, as the study last stored it.
 *
 * @param cellType null for an imported cell of no named type
 * @param checkup the tests of a checkup, in order
 * @param aging what runs between checkups
 * @param every how often a checkup is due, in words; empty if there is no aging
 * @param end what ends the cell's test, in words
 */
record CellPlan(
    String cell,
    @Nullable String group,
    @Nullable String cellType,
    double nominalCapacityAh,
    double fullV,
    double emptyV,
    Map<String, String> properties,
    List<Test> checkup,
    List<Test> aging,
    String every,
    String end) {
  /** A protocol at a temperature. */
  record Test(String protocol, double temperatureC, List<Line> steps) {
    static Test of(Campaign.Test test) {
      List<Line> lines = new ArrayList<>();
      addLines(test.protocol().steps(), 0, lines);
      return new Test(test.protocol().name(), test.temperatureC().orElse(Double.NaN), lines);
    }
  }

  /** A step, or the head of a loop, inside so many loops. */
  record Line(int depth, String text) {}

  static CellPlan of(StudyReader study, Path database, String name) {
    Entry.CellDescribed cell =
        study.cellDescriptions().stream()
            .filter(it -> it.cell().equals(name))
            .findFirst()
            .orElseThrow(() -> Requests.noSuchCell(name));
    Optional<Campaign> plan =
        study
            .lastRun()
            .flatMap(run -> new StoredCampaign(database, run.sources()).read())
            .flatMap(
                campaign ->
                    campaign.cells().stream()
                        .filter(it -> it.name().equals(name))
                        .findFirst()
                        .map(campaign::planOf));
    Optional<Campaign.Aging> aging = plan.map(Campaign::aging);
    return new CellPlan(
        name,
        cell.group(),
        cell.cellType(),
        cell.nominalCapacityAh(),
        cell.fullV(),
        cell.emptyV(),
        cell.properties(),
        plan.stream().flatMap(it -> it.checkup().stream()).map(Test::of).toList(),
        aging.stream()
            .flatMap(it -> Stream.concat(Stream.ofNullable(it.before()), Stream.of(it.test())))
            .map(Test::of)
            .toList(),
        aging.map(CellPlan::every).orElse(""),
        plan.map(it -> end(it.end())).orElse(""));
  }

  private static void addLines(List<Step> steps, int depth, List<Line> lines) {
    for (Step step : steps) {
      if (step instanceof Step.Loop loop) {
        List<String> ends = new ArrayList<>();
        loop.times().ifPresent(times -> ends.add(times + " times"));
        loop.until().forEach(end -> ends.add(words(end)));
        lines.add(new Line(depth, "Repeat " + String.join(" or ", ends)));
        addLines(loop.body(), depth + 1, lines);
      } else if (step instanceof Step.Cell cell) {
        lines.add(new Line(depth, cell.text()));
      } else if (step instanceof Step.Chamber chamber) {
        lines.add(new Line(depth, chamber.text()));
      }
    }
  }

  /** The end of a loop, as a protocol file would have it. */
  private static String words(End end) {
    if (end instanceof End.Time it) {
      return "for " + Words.duration(it.durationS());
    } else if (end instanceof End.VoltageAbove it) {
      return "until " + Words.quantity(it.voltageV(), "V");
    } else if (end instanceof End.VoltageBelow it) {
      return "until " + Words.quantity(it.voltageV(), "V");
    } else if (end instanceof End.CurrentBelow it) {
      return "until " + Words.quantity(it.currentA(), "A");
    } else if (end instanceof End.SocAbove it) {
      return "until " + percent(it.soc()) + " SOC";
    } else if (end instanceof End.SocBelow it) {
      return "until " + percent(it.soc()) + " SOC";
    }
    return end instanceof End.Full
        ? "until full"
        : end instanceof End.Empty ? "until empty" : "until its end is met";
  }

  private static String percent(double fraction) {
    return (Math.round(1000 * fraction) / 10.0 + " %").replace(".0 ", " ");
  }

  private static String every(Campaign.Aging aging) {
    List<String> parts = new ArrayList<>();
    aging.everyCycles().ifPresent(cycles -> parts.add(count(cycles, "cycle")));
    aging.everyS().ifPresent(seconds -> parts.add(Words.duration(seconds)));
    aging.everyAh().ifPresent(ah -> parts.add(Words.quantity(ah, "Ah") + " in and out"));
    return String.join(" or ", parts);
  }

  private static String end(Campaign.Ending end) {
    List<String> parts = new ArrayList<>();
    end.sohBelow().ifPresent(soh -> parts.add("SOH below " + percent(soh)));
    end.cycles().ifPresent(cycles -> parts.add(count(cycles, "cycle")));
    end.checkups().ifPresent(checkups -> parts.add(count(checkups, "checkup")));
    end.durationS().ifPresent(seconds -> parts.add(Words.duration(seconds)));
    return String.join(" or ", parts);
  }

  private static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
