package org.cellrig.scheduler.internal.refit;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Trace;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * One round's refit of one cell type: a model per fold of cells, judged against the version in use.
 */
final class Refit {
  /** Up to this many cells each has a fold of its own. More are split in two halves. */
  private static final int MOST_FOLDS = 8;

  /** So are cells with more recordings than this, where a fit for each would take minutes. */
  private static final int MOST_RECORDINGS_FOR_FOLDS = 200;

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
  private final CellsOfType ofType;
  private final Rounds.Round round;
  private final int lastVersion;
  private final int version;
  private final Map<String, List<Findings>> findings = new HashMap<>();
  private double ocvRmseV = Double.NaN;
  private double errorV = Double.NaN;
  private double previousErrorV = Double.NaN;

  Refit(StudyReader reader, CellsOfType ofType, Rounds.Round round, int lastVersion, int version) {
    this.reader = reader;
    this.ofType = ofType;
    this.round = round;
    this.lastVersion = lastVersion;
    this.version = version;
  }

  Rounds.Round round() {
    return round;
  }

  /** What is to be stored, whether the fit is taken up or kept out. */
  List<Entry> entries(boolean onAllCores) {
    try {
      read();
      List<Fold> folds = fit(onAllCores);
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
              + " of "
              + ofType.type().name()
              + " is kept out. "
              + stays
              + ". Cause: "
              + why;
      return List.of(refitted(null, why), event(Entry.Level.WARNING, message));
    }
  }

  private void read() {
    Map<String, List<Integer>> byCell =
        CheckupSelection.endedBy(reader, reader.checkups(), round.closedS());
    List<String> longestFirst =
        ofType.cells().stream()
            .sorted(Comparator.comparingInt(cell -> -byCell.getOrDefault(cell, List.of()).size()))
            .toList();
    for (int k = 0; k < longestFirst.size() && findings.size() < MOST_CELLS; k++) {
      String cell = longestFirst.get(k);
      List<Findings> own =
          CheckupSelection.read(reader, cell, byCell.getOrDefault(cell, List.of()), MOST_CHECKUPS);
      if (Assessment.of(own).stream().anyMatch(Assessment::measured)) {
        findings.put(cell, own);
      }
    }
    if (findings.isEmpty()) {
      throw new EstimationException("no checkup holds a full charge or discharge");
    }
  }

  private List<Fold> fit(boolean onAllCores) {
    // Cells with data come first, so that every fold gets its share of them.
    List<String> cells =
        ofType.cells().stream()
            .sorted(Comparator.comparing(it -> !findings.containsKey(it)))
            .toList();
    if (findings.size() == 1) {
      FittedModel only = ModelFit.fit(findingsOf(cells));
      Fold own = new Fold(cells.subList(0, 1), false, only);
      Fold others = new Fold(cells.subList(1, cells.size()), true, only);
      return cells.size() == 1 ? List.of(own) : List.of(own, others);
    }
    long recordings =
        findingsOf(cells).stream()
            .mapToLong(it -> it.traces().stream().map(Trace::recording).distinct().count())
            .sum();
    boolean small = findings.size() <= MOST_FOLDS && recordings <= MOST_RECORDINGS_FOR_FOLDS;
    int count = small ? findings.size() : 2;
    IntStream folds = IntStream.range(0, count);
    return (onAllCores ? folds.parallel() : folds)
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
    if (ocvRmseV > USELESS_SHARE * (ofType.type().fullV() - ofType.type().emptyV())) {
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
            ("Model "
                    + version
                    + " takes over after checkup "
                    + round.number()
                    + " of "
                    + ofType.type().name()
                    + ": ")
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
        null,
        ofType.type().name());
  }

  private static Entry event(Entry.Level level, String message) {
    return new Entry.Event(Instant.now(), null, level, message);
  }
}
