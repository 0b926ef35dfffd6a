package org.cellrig.scheduler.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/** One round's refit: a model per fold of cells, judged against the version in use. */
final class Refit {
  /** Up to this many cells each has a fold of its own. More are split in two halves. */
  private static final int MOST_FOLDS = 8;

  /** A refit reads no more cells than this, which bounds its time and memory on a large bench. */
  private static final int MOST_CELLS = 24;

  /** Nor does it keep more checkups of a cell than this, which bounds them in a long campaign. */
  private static final int MOST_CHECKUPS = 8;

  // A fit is kept out if its error exceeds the last one's by this factor and a little more,
  // or if it misses its own data by this share of the voltage window.
  private static final double WORSE_FACTOR = 1.5;
  private static final double WORSE_V = 0.002;
  private static final double USELESS_SHARE = 0.05;

  private record Fold(List<String> cells, boolean heldOut, FittedModel model) {}

  private final StudyReader reader;
  private final Setup setup;
  private final Rounds.Round round;
  private final List<StoredCheckup> checkups;
  private final int lastVersion;
  private final Map<String, List<Findings>> findings = new HashMap<>();
  private double ocvRmseV = Double.NaN;
  private double errorV = Double.NaN;
  private double previousErrorV = Double.NaN;

  Refit(
      StudyReader reader,
      Setup setup,
      Rounds.Round round,
      List<StoredCheckup> checkups,
      List<Entry.Refitted> earlier) {
    this.reader = reader;
    this.setup = setup;
    this.round = round;
    this.checkups = checkups;
    lastVersion = new Versions.View(earlier, 0).at(Double.POSITIVE_INFINITY);
  }

  /** What is to be stored, whether the fit is taken up or kept out. */
  List<Entry> entries() {
    try {
      read();
      List<Fold> folds = fit();
      compare(folds);
      return accepted(folds);
    } catch (StoreException unread) {
      throw unread;
    } catch (RuntimeException e) {
      String why = e instanceof EstimationException ? String.valueOf(e.getMessage()) : e.toString();
      String stays =
          lastVersion == Versions.NONE
              ? "There is no model yet, and so no live estimate"
              : "Model " + lastVersion + " stays in use";
      String message =
          "The refit after checkup "
              + round.number()
              + " is kept out. "
              + stays
              + ". Cause: "
              + why;
      return List.of(refitted(null, why), event(Entry.Level.WARNING, message));
    }
  }

  private void read() {
    Map<String, List<StoredCheckup>> byCell =
        checkups.stream().collect(Collectors.groupingBy(StoredCheckup::cell));
    List<String> longestFirst =
        setup.cells().stream()
            .sorted(Comparator.comparingInt(cell -> -byCell.getOrDefault(cell, List.of()).size()))
            .toList();
    for (int k = 0; k < longestFirst.size() && findings.size() < MOST_CELLS; k++) {
      String cell = longestFirst.get(k);
      List<Findings> own =
          byCell.getOrDefault(cell, List.of()).stream()
              .map(it -> reader.findings(cell, it.number()))
              .toList();
      List<Findings> measured =
          Assessment.of(own).stream()
              .filter(Assessment::measured)
              .map(Assessment::findings)
              .toList();
      if (!measured.isEmpty()) {
        findings.put(cell, measured.size() > MOST_CHECKUPS ? spread(measured) : own);
      }
    }
    if (findings.isEmpty()) {
      throw new EstimationException("no checkup holds a full charge or discharge");
    }
  }

  /** The first, which sets the scale of SOH, the newest, and others evenly between them. */
  private static List<Findings> spread(List<Findings> all) {
    return IntStream.range(0, MOST_CHECKUPS)
        .mapToObj(k -> all.get(k * (all.size() - 1) / (MOST_CHECKUPS - 1)))
        .toList();
  }

  private List<Fold> fit() {
    // Cells with data come first, so that every fold gets its share of them.
    List<String> cells =
        setup.cells().stream()
            .sorted(Comparator.comparing(it -> !findings.containsKey(it)))
            .toList();
    if (findings.size() == 1) {
      FittedModel only = ModelFit.fit(findingsOf(cells));
      Fold own = new Fold(cells.subList(0, 1), false, only);
      Fold others = new Fold(cells.subList(1, cells.size()), true, only);
      return cells.size() == 1 ? List.of(own) : List.of(own, others);
    }
    int count = findings.size() <= MOST_FOLDS ? findings.size() : 2;
    IntStream folds = IntStream.range(0, count);
    // On the virtual clock the estimates wait for this, and no reading can be late.
    return (setup.virtualClock() ? folds.parallel() : folds)
        .mapToObj(fold -> heldOut(cells, fold, count))
        .toList();
  }

  private Fold heldOut(List<String> cells, int fold, int count) {
    List<String> held =
        IntStream.iterate(fold, k -> k < cells.size(), k -> k + count)
            .mapToObj(cells::get)
            .toList();
    List<String> others = cells.stream().filter(cell -> !held.contains(cell)).toList();
    return new Fold(held, true, ModelFit.fit(findingsOf(others)));
  }

  private List<Findings> findingsOf(List<String> cells) {
    return cells.stream().flatMap(cell -> findings.getOrDefault(cell, List.of()).stream()).toList();
  }

  /** Scores the new and the last model of each cell on all of that cell's checkups. */
  private void compare(List<Fold> folds) {
    Models models = new Models(reader);
    List<Double> errors = new ArrayList<>();
    List<Double> previous = new ArrayList<>();
    for (Fold fold : folds) {
      for (String cell : fold.cells()) {
        List<Findings> own = findings.get(cell);
        if (own != null) {
          errors.add(ModelFit.ocvRmseV(fold.model(), own));
          if (lastVersion != Versions.NONE) {
            previous.add(ModelFit.ocvRmseV(models.of(lastVersion, cell), own));
          }
        }
      }
    }
    ocvRmseV = median(folds.stream().map(fold -> fold.model().ocvRmseV()).toList());
    errorV = median(errors);
    previousErrorV = median(previous);
    if (ocvRmseV > USELESS_SHARE * (setup.cellType().fullV() - setup.cellType().emptyV())) {
      throw new EstimationException("it misses its own OCV data by " + millivolts(ocvRmseV));
    }
    if (errorV > WORSE_FACTOR * previousErrorV + WORSE_V) {
      throw new EstimationException("its " + comparison());
    }
  }

  /** One odd cell, which no model of the others describes, should not decide the matter. */
  private static double median(List<Double> values) {
    List<Double> sorted = values.stream().filter(Double::isFinite).sorted().toList();
    int count = sorted.size();
    return count == 0 ? Double.NaN : (sorted.get(count / 2) + sorted.get((count - 1) / 2)) / 2;
  }

  private String comparison() {
    String own = "OCV error on the cells that it estimates is " + millivolts(errorV);
    return lastVersion == Versions.NONE
        ? own
        : own + ", against " + millivolts(previousErrorV) + " for model " + lastVersion;
  }

  private static String millivolts(double volts) {
    return Double.isNaN(volts) ? "unknown" : String.format(Locale.ROOT, "%.1f mV", 1000 * volts);
  }

  private List<Entry> accepted(List<Fold> folds) {
    int version = lastVersion + 1;
    List<Entry> entries = new ArrayList<>();
    for (Fold fold : folds) {
      entries.add(
          new Entry.ModelFile(
              version, entries.size(), fold.cells(), fold.heldOut(), fold.model().toJson()));
    }
    String note =
        folds.stream().allMatch(Fold::heldOut)
            ? "each cell's model is fitted without it"
            : "fitted on " + folds.get(0).cells().get(0) + " alone, for want of other cells";
    entries.add(refitted(version, note));
    entries.add(
        event(
            Entry.Level.INFO,
            ("Model " + version + " takes over after checkup " + round.number() + ": ")
                + (note + ". Its " + comparison() + ".")));
    return entries;
  }

  private Entry refitted(@Nullable Integer version, String note) {
    int used = findings.values().stream().mapToInt(List::size).sum();
    return new Entry.Refitted(
        round.number(),
        version,
        Instant.now(),
        round.closedS(),
        used,
        ocvRmseV,
        errorV,
        previousErrorV,
        note,
        null);
  }

  private static Entry event(Entry.Level level, String message) {
    return new Entry.Event(Instant.now(), null, level, message);
  }
}
