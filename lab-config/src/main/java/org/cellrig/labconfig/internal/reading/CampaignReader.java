package org.cellrig.labconfig.internal.reading;

import static org.cellrig.protocols.text.Dimension.FRACTION;
import static org.cellrig.protocols.text.Dimension.TIME;
import static org.cellrig.protocols.text.Dimension.VOLTAGE;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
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
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.labconfig.internal.ChamberSharing;
import org.cellrig.protocols.Protocol;
import org.cellrig.protocols.parser.ProtocolReader;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Sources;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Value;

/** Puts a campaign together from its file, its lab and its protocols. */
public final class CampaignReader {
  private static final double LONGEST_SAMPLE_PERIOD_S = 60;

  private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?: *- *(\\d{1,5}))?");

  private CampaignReader() {}

  /**
   * Reads a campaign through these sources, which may hold the files as they were at an earlier
   * run.
   */
  public static Campaign read(Path file, Sources sources, Collection<String> estimators) {
    return read(file, sources, estimators, false);
  }

  /** Reads it to have its protocols written out, so it keeps the aging of followed cells too. */
  public static Campaign readForSchedules(Path file, Collection<String> estimators) {
    return read(file, new Sources(file), estimators, true);
  }

  private static Campaign read(
      Path file, Sources sources, Collection<String> estimators, boolean forSchedules) {

    Value root = Value.parse(sources.read(file));
    Fields fields = fields(root);
    Path labFile = labFile(fields, root, sources);
    List<GroupSection> sections = GroupSection.all(fields);
    List<Function<Map<String, String>, Campaign>> plans = new ArrayList<>();
    CellSection cells = new CellSection();
    CellTypeNames typeNames = new CellTypeNames();
    for (GroupSection group : sections) {
      CellType type =
          typeNames.distinct(
              CellTypeSection.read(group.required("cell_type", CellTypeSection.EXAMPLE), sources));
      LabEntries bench = LabReader.read(labFile, sources, type.capacityAh());
      BenchCheck check = new BenchCheck(bench, type, cells.read(group, bench));
      check.channels();
      plans.add(
          plan(
              fields.optional("name").map(Value::text).orElse(stem(file)),
              fields,
              group,
              check,
              new ProtocolReader(sources, CellTypeSection.ratings(type)),
              estimators,
              forSchedules));
    }
    Map<String, String> texts = sources.texts();
    List<Campaign.Group> groups = new ArrayList<>();
    for (int index = 0; index < plans.size(); index++) {
      groups.add(new Campaign.Group(sections.get(index).name(), plans.get(index).apply(texts)));
    }
    Campaign first = groups.get(0).plan();
    Optional<Value> grouped = fields.optional("groups");
    if (grouped.isEmpty()) {
      return first;
    }
    ChamberSharing.conflict(groups.stream().map(Campaign.Group::plan).toList())
        .ifPresent(
            cause -> {
              throw grouped.get().error(cause);
            });
    return new Campaign(
        first.name(),
        first.lab(),
        first.cellType(),
        groups.stream().flatMap(group -> group.plan().cells().stream()).toList(),
        first.aging(),
        first.checkup(),
        first.end(),
        first.followedCheckups(),
        first.logging(),
        first.estimators(),
        texts,
        groups);
  }

  /** The lab file that a campaign file names. */
  public static Path labOf(Path file) {
    Sources sources = new Sources(file);
    Value root = Value.parse(sources.read(file));
    return labFile(fields(root), root, sources);
  }

  /** Reads one more protocol for a cell, with the checks that the campaign's own have passed. */
  public static Campaign.Test readTest(
      Campaign campaign, Campaign.Cell cell, String protocol, Sources sources) {
    CellType type = campaign.planOf(cell).cellType();
    Value name = Value.parse(new TextFile("test", "'" + protocol.replace("'", "''") + "'"));
    Protocol read =
        new ProtocolReader(sources, CellTypeSection.ratings(type)).named(name, Optional.empty());
    new BenchCheck(new LabEntries(campaign.lab(), Map.of(), Map.of()), type, List.of(cell))
        .protocol(read, name.place());
    return new Campaign.Test(read, OptionalDouble.empty(), 0);
  }

  private static Fields fields(Value root) {
    if (root.entries("'name: my-study'").containsKey("instruments")) {
      throw root.error("this is a lab file. Give the campaign file that names it");
    }
    return root.fields(
        "name",
        "lab",
        "cell_type",
        "cells",
        "groups",
        "aging",
        "checkup",
        "end",
        "followed_checkups",
        "logging",
        "estimators");
  }

  /** Checks one group's plan. It is whole once every group's files have been read. */
  private static Function<Map<String, String>, Campaign> plan(
      String name,
      Fields fields,
      GroupSection group,
      BenchCheck check,
      ProtocolReader protocols,
      Collection<String> estimators,
      boolean forSchedules) {
    TestSections tests = new TestSections(protocols, check);
    Optional<Value> agingSection = group.optional("aging");
    boolean ages = agingSection.isPresent();
    Optional<Value> checkup =
        check.driven().isEmpty() && !ages
            ? group.optional("checkup")
            : Optional.of(group.required("checkup", TestSections.CHECKUP_EXAMPLE));
    List<Campaign.Test> checkupTests =
        checkup
            .map(section -> tests.checkup(section, ages || group.name() != null))
            .orElse(List.of());
    Optional<Value> endSection =
        ages ? Optional.of(group.required("end", "{soh_below: 80%}")) : group.optional("end");
    Campaign.Aging aging =
        agingSection
            .map(
                section ->
                    new AgingSection(tests).read(section, checkup.orElseThrow(), checkupTests))
            .filter(checked -> forSchedules || !check.driven().isEmpty())
            .orElse(null);
    Campaign.Ending end = ending(endSection);
    if (aging != null
        && aging.storeAtSoc().isPresent()
        && end.sohBelow().isEmpty()
        && end.checkups().isEmpty()
        && end.durationS().isEmpty()) {
      throw endSection
          .orElseThrow()
          .error(
              "a stored cell does no cycles, so it would never end. Add duration, checkups or soh_below");
    }
    Campaign.FollowedCheckups followed = followedCheckups(fields.optional("followed_checkups"));
    Campaign.Logging logging =
        logging(group.optional("logging"), check.type(), check.shortestPeriodS());
    List<String> live =
        items(fields.optional("estimators")).stream()
            .map(item -> item.choice("estimator", estimators))
            .distinct()
            .toList();
    return texts ->
        new Campaign(
            name,
            check.bench().lab(),
            check.type(),
            check.cells(),
            aging,
            checkupTests,
            end,
            followed,
            logging,
            live,
            texts);
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  private static Path labFile(Fields fields, Value root, Sources sources) {
    Optional<Value> named = fields.optional("lab");
    Value at = named.orElse(root);
    Path file =
        TextFile.resolve(sources.folder(), named.map(Value::text).orElse("lab.yaml"), at.place());
    if (!sources.has(file)) {
      throw at.error(
          "there is no lab file "
              + file
              + ". Name it from the campaign's folder, as in lab: lab.yaml");
    }
    return file;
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
