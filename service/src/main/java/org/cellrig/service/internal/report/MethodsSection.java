package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.service.internal.analysis.Analysis;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.YAMLException;

/**
 * A methods paragraph to start a paper's from. It tells what the recordings show was run, which the
 * campaign file no longer does once it has been edited.
 */
final class MethodsSection {
  private static final int MOST_STEPS = 12;

  private static final int STEPS_IN_TEXT = 5;

  private MethodsSection() {}

  static void write(
      Page page, StudyReader study, List<CellLife> lives, List<Analysis> analyses, String version) {
    List<Entry.CellDescribed> cells = study.cellDescriptions();
    List<StoredRecording> recordings = study.recordings();
    if (recordings.isEmpty()) {
      return;
    }
    page.section("Methods");
    Map<String, List<StoredRecording>> run = new LinkedHashMap<>();
    for (Entry.CellDescribed cell : cells) {
      List<StoredRecording> own =
          recordings.stream()
              .filter(it -> it.source() == null && it.cell().equals(cell.cell()))
              .toList();
      if (!own.isEmpty()) {
        run.computeIfAbsent(Objects.toString(cell.group(), ""), it -> new ArrayList<>())
            .addAll(own);
      }
    }
    List<String> sentences = new ArrayList<>();
    sentences.add("The study holds " + types(cells) + ".");
    bench(study.runs(), sentences);
    plans(study, run, lives, sentences);
    if (!study.changes().isEmpty()) {
      sentences.add(
          "The table of changes lists "
              + Text.count(study.changes().size(), "change")
              + " made on the way; a protocol is given here as it was first run.");
    }
    imports(recordings, sentences);
    analysis(study, analyses, sentences);
    if (lives.stream().map(it -> it.last().modes()).anyMatch(it -> it != null && it.fitted())) {
      sentences.add(
          "Degradation modes, as Birkl et al. (2017) define them, were found by fitting two half-cell curves to the OCV, with profile-likelihood intervals.");
    }
    sentences.add("The analysis was made with cellrig " + version + ".");
    page.paragraph(String.join(" ", sentences));
    page.table("The protocols' steps, as first run", steps(study, run).withoutEmptyColumns());
  }

  private static String types(List<Entry.CellDescribed> cells) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (Entry.CellDescribed cell : cells) {
      List<String> facts = new ArrayList<>();
      if (cell.cellType() != null) {
        facts.add(cell.cellType());
      }
      if (Double.isFinite(cell.nominalCapacityAh())) {
        facts.add(Text.digits(cell.nominalCapacityAh(), 3) + " Ah nominal");
      }
      if (Double.isFinite(cell.emptyV() + cell.fullV())) {
        facts.add(Text.fixed(cell.emptyV(), 2) + " to " + Text.fixed(cell.fullV(), 2) + " V");
      }
      counts.merge(facts.isEmpty() ? "" : " (" + String.join(", ", facts) + ")", 1, Integer::sum);
    }
    return Text.list(
        counts.entrySet().stream()
            .map(it -> Text.count(it.getValue(), "cell") + it.getKey())
            .toList());
  }

  private static void bench(List<Entry.RunStarted> runs, List<String> sentences) {
    if (runs.isEmpty()) {
      return;
    }
    String versions =
        Text.list(runs.stream().map(Entry.RunStarted::programVersion).distinct().toList());
    List<String> instruments =
        runs.stream()
            .flatMap(it -> it.sources().values().stream())
            .distinct()
            .flatMap(MethodsSection::instruments)
            .distinct()
            .toList();
    boolean simulated = runs.stream().allMatch(Entry.RunStarted::simulated);
    sentences.add(
        "cellrig "
            + versions
            + " ran the tests"
            + (simulated ? " on simulated cells" : "")
            + (instruments.isEmpty() ? "" : ", with the instruments " + Text.list(instruments))
            + ".");
  }

  /** Each instrument and its driver, if this is a lab file. Addresses do not belong in a paper. */
  private static Stream<String> instruments(String source) {
    List<String> found = new ArrayList<>();
    try {
      if (source.contains("instruments")
          && new Yaml(new SafeConstructor(new LoaderOptions())).load(source)
              instanceof Map<?, ?> lab) {
        for (String section : List.of("instruments", "chambers")) {
          if (lab.get(section) instanceof Map<?, ?> named) {
            named.forEach(
                (name, settings) -> {
                  if (settings instanceof Map<?, ?> keys && keys.get("driver") != null) {
                    found.add(name + " (" + keys.get("driver") + ")");
                  }
                });
          }
        }
      }
    } catch (YAMLException e) {
      // A current profile, or another of the campaign's files that is not YAML.
    }
    return found.stream();
  }

  private static void plans(
      StudyReader study,
      Map<String, List<StoredRecording>> run,
      List<CellLife> lives,
      List<String> sentences) {
    Map<String, List<String>> groupsByCheckup = new LinkedHashMap<>();
    run.forEach(
        (group, recordings) -> {
          String aging =
              protocols(firstRuns(recordings).filter(CellLife::ages), it -> withSteps(study, it));
          if (!aging.isEmpty()) {
            List<CellLife> own = lives.stream().filter(it -> it.group().equals(group)).toList();
            String who =
                !group.isEmpty()
                    ? "Group " + group + " was"
                    : run.size() > 1 ? "Cells in no group were" : "The cells were";
            sentences.add(who + " aged with " + aging + interval(own) + ".");
          }
          String tests =
              protocols(
                  recordings.stream().filter(it -> it.checkup() != null),
                  it -> "“" + it.name() + "”");
          if (!tests.isEmpty()) {
            groupsByCheckup
                .computeIfAbsent(tests, it -> new ArrayList<>())
                .add(AgePlot.nameOf(group));
          }
        });
    groupsByCheckup.forEach(
        (tests, groups) ->
            sentences.add(
                "Checkups"
                    + (groups.size() < run.size() ? " of " + Text.list(groups) : "")
                    + " consisted of "
                    + tests
                    + "."));
  }

  /** Their names by temperature, such as "capacity and hppc at 25 °C; hppc at 10 °C". */
  private static String protocols(
      Stream<StoredRecording> recordings, Function<StoredRecording, String> name) {
    Map<String, Set<String>> byTemperature = new LinkedHashMap<>();
    recordings.forEach(
        it ->
            byTemperature
                .computeIfAbsent(at(it.temperatureC()), t -> new LinkedHashSet<>())
                .add(name.apply(it)));
    return byTemperature.entrySet().stream()
        .map(it -> Text.list(it.getValue()) + it.getKey())
        .collect(Collectors.joining(", and "));
  }

  /** The first whole run of each protocol at each temperature. */
  private static Stream<StoredRecording> firstRuns(List<StoredRecording> recordings) {
    Map<String, StoredRecording> first = new LinkedHashMap<>();
    recordings.stream()
        .filter(it -> it.ended() && it.spoiled() == null)
        .filter(it -> it.checkup() != null || CellLife.ages(it))
        .forEach(it -> first.putIfAbsent(it.name() + at(it.temperatureC()), it));
    return first.values().stream();
  }

  /** Groups often differ only in a protocol's rates, which its name does not show. */
  private static String withSteps(StudyReader study, StoredRecording recording) {
    List<String> steps = instructions(study, recording);
    return "“"
        + recording.name()
        + "”"
        + (steps.isEmpty() || steps.size() > STEPS_IN_TEXT
            ? ""
            : " (" + String.join("; ", steps) + ")");
  }

  /** Each once. The rests that cellrig adds, such as a wait for the chamber, are no part of it. */
  private static List<String> instructions(StudyReader study, StoredRecording recording) {
    return study.steps(recording.id()).stream()
        .map(StoredStep::instruction)
        .filter(it -> !it.startsWith("Rest ("))
        .distinct()
        .toList();
  }

  private static String at(double temperatureC) {
    return Double.isFinite(temperatureC) ? " at " + Text.fixed(temperatureC, 0) + " °C" : "";
  }

  private static String interval(List<CellLife> cells) {
    for (AgeAxis axis : List.of(AgeAxis.CYCLES, AgeAxis.DAYS)) {
      DoubleSummaryStatistics gaps = new DoubleSummaryStatistics();
      for (CellLife cell : cells.stream().filter(axis::suits).toList()) {
        List<CellLife.Point> points = cell.points();
        for (int k = 1; k < points.size(); k++) {
          if (points.get(k).checkup() == points.get(k - 1).checkup() + 1) {
            gaps.accept(axis.at(points.get(k)) - axis.at(points.get(k - 1)));
          }
        }
      }
      if (gaps.getCount() > 0) {
        int decimals = axis == AgeAxis.DAYS ? 1 : 0;
        return ", with a checkup every "
            + Text.span(Text.fixed(gaps.getMin(), decimals), Text.fixed(gaps.getMax(), decimals))
            + " "
            + axis.plural;
      }
    }
    return "";
  }

  private static void imports(List<StoredRecording> recordings, List<String> sentences) {
    List<String> formats =
        recordings.stream()
            .map(StoredRecording::source)
            .filter(Objects::nonNull)
            .map(StoredRecording.Source::format)
            .toList();
    if (!formats.isEmpty()) {
      sentences.add(
          Text.count(formats.size(), "recording")
              + " came from imported files (format "
              + Text.list(new TreeSet<>(formats))
              + "), whose instruments and protocols are not on record.");
    }
  }

  private static void analysis(StudyReader study, List<Analysis> analyses, List<String> sentences) {
    List<String> tests =
        study.checkups().stream()
            .filter(it -> it.capacityMethod() != null && Double.isFinite(it.capacityAh()))
            .map(
                it ->
                    String.valueOf(it.capacityMethod())
                        .replaceFirst(", (scaled|unlike).*", "")
                        .replace("degC", "°C"))
            .distinct()
            .sorted()
            .toList();
    if (!tests.isEmpty()) {
      sentences.add(
          "Capacity is the charge counted over a full "
              + (tests.size() == 1
                  ? tests.get(0)
                  : "charge or discharge (" + Text.some(tests, 3) + ")")
              + ".");
    }
    for (Analysis analysis : analyses) {
      FittedModel model = analysis.model().result();
      if (model != null) {
        sentences.add(
            "An equivalent circuit"
                + (analysis.cellType().isEmpty() ? "" : " of " + analysis.cellType())
                + ", with an OCV source, an R0 that may fall with current and up to two RC pairs, was fitted to "
                + Text.count(model.summary().checkups().size(), "checkup")
                + ", taking the OCV from "
                + model.summary().ocvSource().words()
                + ".");
      }
    }
  }

  /** A row for each protocol, shared by the groups in which its steps were the same. */
  private static Table steps(StudyReader study, Map<String, List<StoredRecording>> run) {
    Map<List<String>, Set<String>> groups = new LinkedHashMap<>();
    for (var group : run.entrySet()) {
      for (StoredRecording recording : firstRuns(group.getValue()).toList()) {
        List<String> steps = instructions(study, recording);
        String more =
            steps.size() > MOST_STEPS
                ? "; and " + (steps.size() - MOST_STEPS) + " more in the steps view"
                : "";
        String words =
            String.join("; ", steps.subList(0, Math.min(MOST_STEPS, steps.size()))) + more;
        if (!steps.isEmpty()) {
          groups
              .computeIfAbsent(List.of(recording.name(), words), it -> new LinkedHashSet<>())
              .add(group.getKey());
        }
      }
    }
    return Table.of(
        groups.entrySet(),
        it -> List.of(it.getKey().get(0), String.join(", ", it.getValue()), it.getKey().get(1)),
        "Protocol",
        "Groups",
        "Steps, each named once however often it ran");
  }
}
