package org.cellrig.labconfig;

import static org.cellrig.protocols.text.Dimension.FRACTION;
import static org.cellrig.protocols.text.Dimension.TIME;
import static org.cellrig.protocols.text.Dimension.VOLTAGE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.parser.ProtocolReader;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Sources;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Value;

/**
 * Reads a campaign file with its lab and protocols, and checks them against one another. A mistake
 * is a {@link FileFormatException}. docs/campaigns.md lists the keys.
 */
public final class CampaignFile {
  private static final double LONGEST_SAMPLE_PERIOD_S = 60;
  private static final String CELLS_EXAMPLE = "{cell-1: ch1, cell-2: ch2}";
  private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?: *- *(\\d{1,5}))?");

  private CampaignFile() {}

  /** Reads it, and refuses an estimator that is not among these. */
  public static Campaign read(Path file, Collection<String> estimators) {
    Sources sources = new Sources(file);
    Value root = Value.parse(sources.read(file));
    if (root.entries("'name: my-study'").containsKey("instruments")) {
      throw root.error("this is a lab file. Give the campaign file that names it");
    }
    Fields fields =
        root.fields(
            "name",
            "lab",
            "cell_type",
            "cells",
            "aging",
            "checkup",
            "end",
            "followed_checkups",
            "logging",
            "estimators");
    CellType type = CellTypeSection.read(fields.required("cell_type", CellTypeSection.EXAMPLE));
    Bench bench = LabFile.read(labFile(fields, root, sources), sources, type.capacityAh());
    List<Campaign.Cell> cells = cells(fields.required("cells", CELLS_EXAMPLE), bench);
    BenchCheck check = new BenchCheck(bench, type, cells);
    check.channels();

    TestSections tests =
        new TestSections(new ProtocolReader(sources, CellTypeSection.ratings(type)), check);
    Optional<Value> aging = fields.optional("aging");
    Optional<Value> checkup =
        check.driven().isEmpty() && aging.isEmpty()
            ? fields.optional("checkup")
            : Optional.of(fields.required("checkup", TestSections.CHECKUP_EXAMPLE));
    List<Campaign.Test> checkupTests =
        checkup.map(section -> tests.checkup(section, aging.isPresent())).orElse(List.of());
    Optional<Value> end =
        aging.isPresent()
            ? Optional.of(fields.required("end", "{soh_below: 80%}"))
            : fields.optional("end");
    return new Campaign(
        fields.optional("name").map(Value::text).orElse(stem(file)),
        bench.lab(),
        type,
        cells,
        aging
            .map(section -> tests.aging(section, checkup.orElseThrow(), checkupTests))
            .filter(checked -> !check.driven().isEmpty())
            .orElse(null),
        checkupTests,
        ending(end),
        followedCheckups(fields.optional("followed_checkups")),
        logging(fields.optional("logging"), type, check.shortestPeriodS()),
        items(fields.optional("estimators")).stream()
            .map(name -> name.choice("estimator", estimators))
            .distinct()
            .toList(),
        sources.texts());
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  private static Path labFile(Fields fields, Value root, Sources sources) {
    Optional<Value> named = fields.optional("lab");
    Value at = named.orElse(root);
    Path file =
        TextFile.resolve(sources.folder(), named.map(Value::text).orElse("lab.yaml"), at.place());
    if (!Files.isRegularFile(file)) {
      throw at.error(
          "there is no lab file "
              + file
              + ". Name it from the campaign's folder, as in lab: lab.yaml");
    }
    return file;
  }

  private static List<Campaign.Cell> cells(Value section, Bench bench) {
    List<Campaign.Cell> cells = new ArrayList<>();
    Map<String, String> cellOnChannel = new HashMap<>();
    for (Value entry : section.entries(CELLS_EXAMPLE).values()) {
      String channel = entry.choice("channel", bench.channelEntries().keySet());
      String other = cellOnChannel.put(channel, entry.key());
      if (other != null) {
        throw entry.error("channel '" + channel + "' holds cell '" + other + "' already");
      }
      cells.add(new Campaign.Cell(entry.key(), bench.channel(channel)));
    }
    if (cells.isEmpty()) {
      throw section.error("there are none. Example: cells: " + CELLS_EXAMPLE);
    }
    return cells;
  }

  private static Campaign.Ending ending(Optional<Value> section) {
    if (section.isEmpty()) {
      return new Campaign.Ending(
          OptionalDouble.empty(),
          OptionalInt.empty(),
          OptionalInt.empty(),
          OptionalDouble.empty(),
          1);
    }
    Fields fields =
        section.get().fields("soh_below", "cycles", "checkups", "duration", "min_checkups");
    Campaign.Ending end =
        new Campaign.Ending(
            fields.optional("soh_below").stream()
                .mapToDouble(value -> value.positive(FRACTION))
                .findAny(),
            fields.optional("cycles").stream().mapToInt(Value::count).findAny(),
            fields.optional("checkups").stream().mapToInt(Value::count).findAny(),
            fields.optional("duration").stream()
                .mapToDouble(value -> value.positive(TIME))
                .findAny(),
            fields.optional("min_checkups").map(Value::count).orElse(1));
    if (end.sohBelow().orElse(0) >= 1) {
      throw fields
          .required("soh_below", "")
          .error("this must be under 100%. Example: soh_below: 80%");
    }
    if (end.sohBelow().isEmpty()
        && end.cycles().isEmpty()
        && end.checkups().isEmpty()
        && end.durationS().isEmpty()) {
      throw section
          .get()
          .error(
              "the campaign cannot end. Give soh_below, cycles, checkups or duration, as in soh_below: 80%");
    }
    if (end.minCheckups() > end.checkups().orElse(Integer.MAX_VALUE)) {
      throw section.get().error("min_checkups cannot be more than checkups");
    }
    return end;
  }

  private static Campaign.FollowedCheckups followedCheckups(Optional<Value> section) {
    Optional<Fields> fields = section.map(value -> value.fields("steps", "cycles"));
    return new Campaign.FollowedCheckups(
        numbers(fields.flatMap(all -> all.optional("steps"))),
        numbers(fields.flatMap(all -> all.optional("cycles"))));
  }

  private static Set<Integer> numbers(Optional<Value> list) {
    BitSet numbers = new BitSet();
    for (Value item : items(list)) {
      Matcher range = RANGE.matcher(item.text());
      int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
      int last = first < 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first < 0 || last < first) {
        throw item.error("expected numbers or rising ranges up to 99999, as in [1, 10-14]");
      }
      numbers.set(first, last + 1);
    }
    return new HashSet<>(numbers.stream().boxed().toList());
  }

  private static Campaign.Logging logging(
      Optional<Value> section, CellType type, double shortestPeriodS) {
    Optional<Fields> fields =
        section.map(
            value -> value.fields("sample_period", "interval", "voltage_change", "current_change"));
    Function<String, Optional<Value>> key = name -> fields.flatMap(all -> all.optional(name));
    double periodS =
        key.apply("sample_period")
            .map(value -> value.positive(TIME))
            .orElse(Math.max(1, shortestPeriodS));
    double intervalS =
        key.apply("interval").map(value -> value.positive(TIME)).orElse(Math.max(30, periodS));
    if (periodS < shortestPeriodS) {
      throw key.apply("sample_period")
          .orElseThrow()
          .error(
              "the slowest channel can be read every " + TIME.format(shortestPeriodS) + " at best");
    }
    if (periodS > Math.max(LONGEST_SAMPLE_PERIOD_S, shortestPeriodS)) {
      throw key.apply("sample_period")
          .orElseThrow()
          .error(
              "limits are checked at each reading, so this is at most "
                  + TIME.format(LONGEST_SAMPLE_PERIOD_S)
                  + ". To log less, raise 'interval'");
    }
    if (intervalS < periodS) {
      throw key.apply("interval")
          .orElseThrow()
          .error("this cannot be shorter than sample_period, " + TIME.format(periodS));
    }
    return new Campaign.Logging(
        periodS,
        intervalS,
        key.apply("voltage_change").map(value -> value.positive(VOLTAGE)).orElse(0.005),
        key.apply("current_change")
            .map(value -> value.amperes(type.capacityAh()))
            .orElse(type.capacityAh() / 100));
  }

  private static List<Value> items(Optional<Value> list) {
    return list.map(Value::items).orElse(List.of());
  }
}
