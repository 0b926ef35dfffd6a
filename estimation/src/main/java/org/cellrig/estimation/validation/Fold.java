package org.cellrig.estimation.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;

/**
 * What a model may be fitted on, and the recordings that it is then scored on.
 *
 * @param baselineSoh the mean SOH of the training checkups that are not too old to be scored
 */
record Fold(String name, List<Findings> training, List<HeldOut> heldOut, double baselineSoh) {
  /** A fit for each cell would grow as the square of a study, so more than these go in groups. */
  static final int MOST_SINGLE_CELLS = 12;

  static final int GROUPS = 6;

  /** One recording of a checkup. */
  record HeldOut(Assessment checkup, int recording) {
    String cell() {
      return checkup.findings().cell();
    }
  }

  FittedModel model() {
    return ModelFit.fit(training);
  }

  /** The recordings that hold cases. */
  static List<HeldOut> scorable(List<Assessment> checkups, double lowestSoh) {
    List<HeldOut> all = new ArrayList<>();
    for (Assessment checkup : checkups) {
      checkup.findings().traces().stream()
          .filter(trace -> checkup.soh() >= lowestSoh && !Span.sources(checkup, trace).isEmpty())
          .map(trace -> trace.recording())
          .distinct()
          .forEach(recording -> all.add(new HeldOut(checkup, recording)));
    }
    return all;
  }

  static List<Fold> byCell(List<Assessment> checkups, double lowestSoh) {
    List<HeldOut> scorable = scorable(checkups, lowestSoh);
    List<String> cells = scorable.stream().map(HeldOut::cell).distinct().toList();
    int count = cells.size() > MOST_SINGLE_CELLS ? GROUPS : cells.size();
    List<Fold> folds = new ArrayList<>();
    for (int fold = 0; fold < count; fold++) {
      List<String> out =
          IntStream.iterate(fold, k -> k < cells.size(), k -> k + count)
              .mapToObj(cells::get)
              .toList();
      List<Assessment> others =
          checkups.stream().filter(checkup -> !out.contains(checkup.findings().cell())).toList();
      folds.add(
          new Fold(
              "cell " + String.join(", ", out),
              others.stream().map(Assessment::findings).toList(),
              scorable.stream().filter(held -> out.contains(held.cell())).toList(),
              meanSoh(others, lowestSoh)));
    }
    return folds;
  }

  static List<Fold> byRecording(List<Assessment> checkups, double lowestSoh) {
    List<Fold> folds = new ArrayList<>();
    for (HeldOut held : scorable(checkups, lowestSoh)) {
      Findings own = held.checkup().findings();
      List<Findings> training =
          checkups.stream()
              .map(it -> it.equals(held.checkup()) ? own.without(held.recording()) : it.findings())
              .filter(findings -> !findings.traces().isEmpty())
              .toList();
      String name = "recording " + (held.recording() + 1) + " of checkup " + own.number();
      folds.add(
          new Fold(name, training, List.of(held), meanSoh(Assessment.of(training), lowestSoh)));
    }
    return folds;
  }

  private static double meanSoh(List<Assessment> checkups, double lowestSoh) {
    return checkups.stream()
        .mapToDouble(Assessment::soh)
        .filter(soh -> soh >= lowestSoh)
        .average()
        .orElse(Double.NaN);
  }
}
