package org.cellrig.estimation.bayes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.signal.Assessment;

/**
 * Learns a circuit's {@link ErrorModel} from the checkups that it was fitted on. Each step takes a
 * bounded, even share of them, so that a refit does not slow down as a study grows.
 */
public final class Learner {
  private static final int MOST_POINTS = 60_000;
  private static final int MOST_GROUPS = 4;
  private static final int MOST_RUNS = 100;
  private static final int MOST_TRIALS = 24;

  /** The share of the new capacity that moves in a calibration trial. */
  private static final double TRIAL_LENGTH = 0.5;

  /** One trial counts as at most this many sigmas off, so that it cannot set the scale alone. */
  private static final double WORST_MISS = 4;

  /** Errors are learned where cells work: off the knees, and not long past the end of life. */
  private static final double LOWEST_SOC = 0.08;

  private static final double HIGHEST_SOC = 0.97;
  private static final double LOWEST_SOH = 0.78;

  /** Some bins of a lesson, with the mean error that was learned without its cell. */
  private record Excerpt(Lesson lesson, List<Lesson.Step> steps, ErrorModel unseen) {}

  private Learner() {}

  public static ErrorModel learn(CellModel circuit, List<Assessment> checkups) {
    List<Lesson> lessons = lessons(circuit, checkups);
    if (lessons.isEmpty()) {
      return ErrorModel.UNLEARNED;
    }
    List<List<Lesson>> groups = groups(lessons);
    return groups.size() > 1 ? fromCells(circuit, groups) : fromOneCell(circuit, lessons);
  }

  /**
   * One cell's residuals cannot show how the next cell will differ, so the floors are higher. Nor
   * could anything check a mean error, so there is none.
   */
  private static ErrorModel fromOneCell(CellModel circuit, List<Lesson> lessons) {
    ErrorModel plain = new CorrectionFit(circuit, lessons).withoutMean();
    List<Excerpt> working = new ArrayList<>();
    lessons.forEach(lesson -> addWorkingParts(lesson, plain, working));
    Map<String, Double> sigmas =
        sigmas(circuit, working, (source, found) -> Math.hypot(found, source.oneCellFloor()));
    return plain.withSpread(ErrorModel.Basis.ONE_CELL, sigmas, 1, 1);
  }

  private static ErrorModel fromCells(CellModel circuit, List<List<Lesson>> groups) {
    CorrectionFit fit = new CorrectionFit(circuit, groups.stream().flatMap(List::stream).toList());
    List<BandedSystem> evidence = groups.stream().map(fit::evidence).toList();
    List<Excerpt> working = new ArrayList<>();
    for (int group = 0; group < groups.size(); group++) {
      List<BandedSystem> others = new ArrayList<>(evidence);
      others.remove(group);
      ErrorModel unseen = fit.solve(others);
      groups.get(group).forEach(lesson -> addWorkingParts(lesson, unseen, working));
    }
    Map<String, Double> sigmas =
        sigmas(circuit, working, (source, found) -> Math.hypot(found, source.floorSigma));
    return calibrated(circuit, fit.solve(evidence), sigmas, working);
  }

  private static List<Lesson> lessons(CellModel circuit, List<Assessment> checkups) {
    List<Assessment> byAge =
        checkups.stream()
            .filter(Assessment::measured)
            .sorted(Comparator.comparingDouble(Assessment::soh))
            .toList();
    long points =
        byAge.stream()
            .flatMap(checkup -> checkup.findings().traces().stream())
            .mapToLong(trace -> trace.points().size())
            .sum();
    int affordable = (int) Math.max(24, (long) byAge.size() * MOST_POINTS / Math.max(1, points));
    return evenly(byAge, affordable).stream()
        .flatMap(checkup -> Lesson.of(checkup, circuit).stream())
        .toList();
  }

  /** Whole cells, dealt into groups that are held out in turn. */
  private static List<List<Lesson>> groups(List<Lesson> lessons) {
    List<String> cells = lessons.stream().map(Lesson::cell).distinct().sorted().toList();
    Map<Integer, List<Lesson>> groups = new TreeMap<>();
    for (Lesson lesson : lessons) {
      int group = cells.indexOf(lesson.cell()) % MOST_GROUPS;
      groups.computeIfAbsent(group, key -> new ArrayList<>()).add(lesson);
    }
    return List.copyOf(groups.values());
  }

  private static void addWorkingParts(Lesson lesson, ErrorModel unseen, List<Excerpt> parts) {
    List<Lesson.Step> steps = lesson.steps();
    int from = 0;
    for (int k = 0; k <= steps.size() && lesson.soh() >= LOWEST_SOH; k++) {
      if (k == steps.size()
          || steps.get(k).soc() < LOWEST_SOC
          || steps.get(k).soc() > HIGHEST_SOC) {
        if (k > from) {
          parts.add(new Excerpt(lesson, steps.subList(from, k), unseen));
        }
        from = k + 1;
      }
    }
  }

  private static Map<String, Double> sigmas(
      CellModel circuit, List<Excerpt> working, ToDoubleBiFunction<ErrorSource, Double> padded) {
    List<Excerpt> runs = new ArrayList<>();
    for (Excerpt part : working) {
      int size = part.steps().size();
      int count = (size + SigmaFit.RUN - 1) / SigmaFit.RUN;
      for (int k = 0; k < count; k++) {
        List<Lesson.Step> run = part.steps().subList(k * size / count, (k + 1) * size / count);
        runs.add(new Excerpt(part.lesson(), run, part.unseen()));
      }
    }
    SigmaFit fit = new SigmaFit();
    for (Excerpt run : evenly(runs, MOST_RUNS)) {
      fit.add(run.steps(), run.lesson(), new Prediction(circuit, run.unseen()));
    }
    double[] found = fit.sigmas();
    Map<String, Double> named = new TreeMap<>();
    for (ErrorSource source : ErrorSource.ALL) {
      double sigma = padded.applyAsDouble(source, found[source.ordinal()]);
      named.put(source.key(), sigma);
    }
    return named;
  }

  /** Runs the estimator on cells that it has not seen, and widens its intervals until they hold. */
  private static ErrorModel calibrated(
      CellModel circuit, ErrorModel all, Map<String, Double> sigmas, List<Excerpt> working) {
    List<Double> socMisses = new ArrayList<>();
    List<Double> sohMisses = new ArrayList<>();
    for (Excerpt trial : evenly(trials(working), MOST_TRIALS)) {
      ErrorModel errors = trial.unseen().withSpread(all.basis(), sigmas, 1, 1);
      List<Lesson.Step> steps = trial.steps();
      Prior prior = Prior.of(errors, null, null);
      Bank bank = new Bank(circuit, errors, trial.lesson().capacityAh(), prior, steps.get(0).bin());
      steps.stream().skip(1).forEach(step -> bank.update(step.bin()));
      Lesson.Step last = steps.get(steps.size() - 1);
      Posterior posterior = bank.posterior();
      socMisses.add(sigmasOff(posterior.soc(last.bin().chargeAh(), 1), last.soc()));
      sohMisses.add(sigmasOff(posterior.soh(1), trial.lesson().soh()));
    }
    return all.withSpread(
        ErrorModel.Basis.HELD_OUT_CELLS, sigmas, widening(socMisses), widening(sohMisses));
  }

  private static List<Excerpt> trials(List<Excerpt> working) {
    List<Excerpt> trials = new ArrayList<>();
    for (Excerpt part : working) {
      List<Lesson.Step> steps = part.steps();
      double length = TRIAL_LENGTH / part.lesson().soh();
      int last = 0;
      for (int first = 0; first < steps.size(); first++) {
        double soc = steps.get(first).soc();
        while (last < steps.size() && Math.abs(steps.get(last).soc() - soc) < length) {
          last++;
        }
        if (last > first && last < steps.size()) {
          trials.add(new Excerpt(part.lesson(), steps.subList(first, last + 1), part.unseen()));
        }
        last = Math.max(last, first + 1);
      }
    }
    return trials;
  }

  private static double sigmasOff(Estimate.Value estimate, double truth) {
    return Math.min(WORST_MISS, Math.abs(estimate.mean() - truth) / estimate.sigma());
  }

  private static double widening(List<Double> misses) {
    double meanSquare = misses.stream().mapToDouble(miss -> miss * miss).average().orElse(0);
    return Math.max(1, Math.sqrt(meanSquare));
  }

  /** At most so many of a list, its ends among them. */
  private static <V> List<V> evenly(List<V> all, int most) {
    return all.size() <= most
        ? all
        : IntStream.range(0, most)
            .mapToObj(k -> all.get((int) ((long) k * (all.size() - 1) / (most - 1))))
            .toList();
  }
}
