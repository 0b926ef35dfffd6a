package org.cellrig.estimation.validation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.estimation.signal.Trace;

/**
 * The results of scoring estimators on data that their model has not seen.
 *
 * @param outcomes one for each case and estimator, by cell and checkup
 * @param warnings of grouped cells, and of folds that had no model, whose cases count as declined
 */
public record Validation(
    List<String> estimators, Split split, List<Outcome> outcomes, List<String> warnings) {
  /** What kept the scored data out of the model. */
  public enum Split {
    /** Each cell was held out in turn. */
    CELL,
    /** There was one cell only, so each recording was. */
    RECORDING,
    /** The model was given, and its own recordings were passed over. */
    MODEL
  }

  /** Loads one recording when its turn comes. Several threads may call it at once. */
  public interface Recordings {
    /** The samples of the recording that has this index in its checkup. */
    Samples load(String cell, int checkup, int recording);
  }

  /**
   * What to score.
   *
   * @param options passed to every estimator
   * @param lowestSoh older checkups are fitted on, but not scored
   */
  public record Settings(
      List<String> estimators, Map<String, String> options, long seed, double lowestSoh) {
    public static final long DEFAULT_SEED = 1;
    public static final double DEFAULT_LOWEST_SOH = 0.8;

    public Settings {
      estimators = estimators.stream().distinct().toList();
      options = Map.copyOf(options);
      for (String name : estimators) {
        Estimators.check(name, options.keySet());
      }
    }

    public static Settings of(List<String> estimators) {
      return new Settings(estimators, Map.of(), DEFAULT_SEED, DEFAULT_LOWEST_SOH);
    }
  }

  /**
   * Runs the folds in parallel. The results are the same on any number of threads.
   *
   * @param progress is told the share done, from any thread
   * @throws EstimationException if there is nothing to score, or no fold can be fitted
   */
  public static Validation run(
      List<Findings> findings, Recordings recordings, Settings settings, DoubleConsumer progress) {
    return run(findings, recordings, settings, List.of(), progress);
  }

  /** The same, with these entrants scored after the estimators that the settings name. */
  public static Validation run(
      List<Findings> findings,
      Recordings recordings,
      Settings settings,
      List<Entrant> others,
      DoubleConsumer progress) {
    List<Assessment> checkups = Assessment.of(findings);
    boolean byCell =
        checkups.stream()
                .filter(Assessment::measured)
                .map(checkup -> checkup.findings().cell())
                .distinct()
                .count()
            > 1;
    List<Fold> folds =
        byCell
            ? Fold.byCell(checkups, settings.lowestSoh())
            : Fold.byRecording(checkups, settings.lowestSoh());
    Validation result =
        runFolds(
            byCell ? Split.CELL : Split.RECORDING, folds, recordings, settings, others, progress);
    long cells = result.cases().stream().map(Case::cell).distinct().count();
    if (cells <= Fold.MOST_SINGLE_CELLS) {
      return result;
    }
    String grouped = cells + " cells were held out in " + Fold.GROUPS + " groups, not one by one";
    List<String> warnings = Stream.concat(result.warnings.stream(), Stream.of(grouped)).toList();
    return new Validation(result.estimators, result.split, result.outcomes, warnings);
  }

  /**
   * Scores a finished model on the recordings that it was not fitted on. They are told apart by
   * cell, checkup and name.
   *
   * @throws EstimationException if there is nothing to score
   */
  public static Validation ofModel(
      FittedModel model,
      List<Findings> findings,
      Recordings recordings,
      Settings settings,
      DoubleConsumer progress) {
    return ofModel(model, findings, recordings, settings, List.of(), progress);
  }

  /** The same, with these entrants scored after the estimators that the settings name. */
  public static Validation ofModel(
      FittedModel model,
      List<Findings> findings,
      Recordings recordings,
      Settings settings,
      List<Entrant> others,
      DoubleConsumer progress) {
    List<Assessment> checkups = Assessment.of(findings);
    List<Fold> folds = Fold.unseenBy(model, checkups, settings.lowestSoh());
    if (folds.isEmpty() && !Fold.scorable(checkups, settings.lowestSoh()).isEmpty()) {
      throw new EstimationException(
          "nothing to score: the model was fitted on every recording that could be scored");
    }
    return runFolds(Split.MODEL, folds, recordings, settings, others, progress);
  }

  private static Validation runFolds(
      Split split,
      List<Fold> folds,
      Recordings recordings,
      Settings settings,
      List<Entrant> others,
      DoubleConsumer progress) {
    List<Entrant> entrants =
        Stream.concat(settings.estimators().stream().map(Installed::new), others.stream()).toList();
    List<String> names = entrants.stream().map(Entrant::name).toList();
    if (names.stream().distinct().count() < names.size()) {
      throw new EstimationException(
          "two estimators have one name, among " + String.join(", ", names));
    }
    AtomicInteger done = new AtomicInteger();
    int total = folds.stream().mapToInt(fold -> fold.heldOut().size()).sum();
    Runnable tick = () -> progress.accept(done.incrementAndGet() / (double) total);
    List<Scored> scored =
        folds.parallelStream()
            .map(fold -> score(fold, recordings, settings, entrants, tick))
            .toList();
    List<Outcome> outcomes =
        scored.stream()
            .flatMap(it -> it.outcomes().stream())
            .sorted(Comparator.comparing(outcome -> outcome.on().cell()))
            .toList();
    List<String> warnings = scored.stream().flatMap(it -> it.warnings().stream()).toList();
    if (outcomes.isEmpty()) {
      throw new EstimationException(
          "nothing to score: no checkup at or above "
              + Math.round(100 * settings.lowestSoh())
              + " % SOH has a full charge, a full discharge or a drive cycle from full");
    }
    if (warnings.size() == folds.size()) {
      throw new EstimationException("too little data to validate: " + warnings.get(0));
    }
    return new Validation(names, split, outcomes, warnings);
  }

  /** Whether whole cells were held out, which is the stronger test. */
  public boolean byCell() {
    return split == Split.CELL;
  }

  /** The kinds of case that the data held, the most general first. */
  public List<CaseKind> kinds() {
    return CaseKind.MOST_GENERAL_FIRST.stream()
        .filter(kind -> outcomes.stream().anyMatch(outcome -> outcome.on().kind() == kind))
        .toList();
  }

  public List<Case> cases() {
    return outcomes.stream().map(Outcome::on).distinct().toList();
  }

  /** One estimator's score over the chosen cases. */
  public Score score(String estimator, Predicate<Case> chosen) {
    return Score.of(
        outcomes.stream()
            .filter(outcome -> outcome.estimator().equals(estimator) && chosen.test(outcome.on()))
            .toList());
  }

  private record Scored(List<Outcome> outcomes, List<String> warnings) {}

  /** An estimator on the class path, which needs only the model. */
  private record Installed(String name) implements Entrant {
    @Override
    public Trained train(FittedModel model, List<Findings> training) {
      return start -> Estimators.create(name, model, start);
    }
  }

  private static Scored score(
      Fold fold, Recordings recordings, Settings settings, List<Entrant> entrants, Runnable tick) {
    Scored scored = new Scored(new ArrayList<>(), new ArrayList<>());
    FittedModel model = null;
    try {
      model = fold.model();
    } catch (EstimationException e) {
      scored.warnings().add("without " + fold.name() + ", " + e.getMessage());
    }
    List<Entrant.Trained> trained = new ArrayList<>();
    try {
      for (Entrant entrant : entrants) {
        trained.add(
            model == null ? start -> new Unfitted() : entrant.train(model, fold.training()));
      }
      for (Fold.HeldOut held : fold.heldOut()) {
        Start start = Start.cold(held.checkup().newCapacityAh()).with(settings.options());
        forEachTrial(
            fold,
            held,
            recordings,
            settings.seed(),
            trial -> {
              for (int k = 0; k < entrants.size(); k++) {
                scored
                    .outcomes()
                    .add(trial.run(entrants.get(k).name(), trained.get(k).start(start)));
              }
            });
        tick.run();
      }
    } finally {
      trained.forEach(Entrant.Trained::close);
    }
    return scored;
  }

  /** Stands in for every estimator in a fold that has no model. */
  private static final class Unfitted implements Estimator {
    @Override
    public void accept(Sample sample) {}

    @Override
    public Estimate estimate() {
      return Estimate.decline("no model could be fitted without this data");
    }
  }

  private static void forEachTrial(
      Fold fold, Fold.HeldOut held, Recordings recordings, long seed, Consumer<Trial> action) {
    Findings findings = held.checkup().findings();
    Samples samples = recordings.load(findings.cell(), findings.number(), held.recording());
    double[] soc = held.checkup().trueSoc(held.recording(), samples);
    for (Trace trace : findings.traces()) {
      if (trace.recording() == held.recording()) {
        for (Span span : Span.in(held.checkup(), trace, samples, soc, seed)) {
          Case on = describe(span, trace, held.checkup(), samples, soc, fold.baselineSoh());
          action.accept(new Trial(on, span, samples, soc));
        }
      }
    }
  }

  private static Case describe(
      Span span, Trace trace, Assessment checkup, Samples samples, double[] soc, double baseline) {
    return new Case(
        span.kind(),
        checkup.findings().cell(),
        checkup.findings().number(),
        trace.name(),
        span.sweep().charging(),
        span.sweep().currentA() / checkup.newCapacityAh(),
        trace.temperatureC(),
        samples.timeS(span.first()),
        samples.timeS(span.last()),
        soc[span.last()],
        checkup.soh(),
        baseline);
  }
}
