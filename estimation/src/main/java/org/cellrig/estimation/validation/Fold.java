package org.cellrig.estimation.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cellrig.estimation.fit.FitSummary;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.jspecify.annotations.Nullable;

/**
 * What a model may be fitted on, and the recordings that it is then scored on.
 *
 * @param given a finished model, in place of a fit
 * @param baselineSoh the mean SOH of the training checkups that are not too old to be scored
 */
record Fold(
    String name,
    List<Findings> training,
    @Nullable FittedModel given,
    List<HeldOut> heldOut,
    double baselineSoh) {
  /** A fit for each cell would grow as the square of a study, so more than these go in groups. */
  static final int MOST_SINGLE_CELLS = 12;

  static final int GROUPS = 6;

  /** One recording of a checkup. */
  record HeldOut(Assessment checkup, int recording) {
    String cell() {
      return checkup.findings().cell();
    }

    private boolean isPartOf(FitSummary.CheckupFit fit) {
      return fit.cell().equals(cell())
          && fit.checkup() == checkup.findings().number()
          && checkup.findings().traces().stream()
              .anyMatch(it -> it.recording() == recording && fit.recordings().contains(it.name()));
    }
  }

  FittedModel model() {
    return given == null ? ModelFit.fit(training) : given;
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
              null,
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
      double baselineSoh = meanSoh(Assessment.of(training), lowestSoh);
      folds.add(new Fold(name, training, null, List.of(held), baselineSoh));
    }
    return folds;
  }

  /** A fold for each recording that a finished model was not fitted on. */
  static List<Fold> unseenBy(FittedModel model, List<Assessment> checkups, double lowestSoh) {
    List<FitSummary.CheckupFit> fitted = model.summary().checkups();
    double baselineSoh =
        meanSoh(fitted.stream().mapToDouble(FitSummary.CheckupFit::soh), lowestSoh);
    return scorable(checkups, lowestSoh).stream()
        .filter(held -> fitted.stream().noneMatch(held::isPartOf))
        .map(held -> new Fold("cell " + held.cell(), List.of(), model, List.of(held), baselineSoh))
        .toList();
  }

  private static double meanSoh(List<Assessment> checkups, double lowestSoh) {
    return meanSoh(checkups.stream().mapToDouble(Assessment::soh), lowestSoh);
  }

  private static double meanSoh(DoubleStream sohs, double lowestSoh) {
    return sohs.filter(soh -> soh >= lowestSoh).average().orElse(Double.NaN);
  }
}
