package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.internal.posterior.Bank;
import org.cellrig.estimation.internal.posterior.Posterior;
import org.cellrig.estimation.internal.posterior.Prior;
import org.cellrig.estimation.internal.posterior.SohEvidence;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.model.ErrorModel.Population;
import org.cellrig.estimation.model.ErrorModel.Trust;

/**
 * Runs the estimator on stretches of training cells that its mean error has not seen, of any length
 * and from any part of the curve. The misses say how far to trust the voltage against the first
 * guess, and how to scale the sigmas.
 */
final class Calibration {
  private static final int TRIALS = 72;

  // The share of the new capacity that moves in a trial.
  private static final double SHORTEST = 0.2;
  private static final double LONGEST = 0.55;

  private static final double[] POWERS = {1, 0.7, 0.5, 0.35, 0.2, 0.1};
  private static final double[] DOUBTS = {0, 0.1, 0.5};

  /** One trial counts as at most this many sigmas off, so that it cannot set the scale alone. */
  private static final double WORST_MISS = 4;

  /** A few cells cannot prove that the intervals are much too wide. */
  private static final double LEAST_SCALE = 0.85;

  /** Steps of this share fill a list evenly, however many are taken. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private record Result(Bank bank, SohEvidence evidence, TrainingTrace.Step last, double soh) {
    double squaredMiss(Trust trust) {
      return Math.pow(evidence.posterior(trust).mean() - soh, 2);
    }
  }

  private Calibration() {}

  static ErrorModel of(CellModel circuit, ErrorModel errors, List<Excerpt> working) {
    List<Result> results =
        trials(working).parallelStream().map(it -> run(circuit, errors, it)).toList();
    if (results.isEmpty()) {
      return errors;
    }
    Population was = errors.population();
    Population population =
        was.trusted(
            trust(results, it -> 1 - it.bank.upperShare()),
            trust(results, it -> it.bank.upperShare()));
    double socSquares = 0;
    double sohSquares = 0;
    for (Result result : results) {
      Posterior posterior = result.bank.posterior(population);
      socSquares +=
          squaredSigmas(posterior.soc(result.last.bin().chargeAh(), 1), result.last.soc());
      sohSquares += squaredSigmas(posterior.soh(1), result.soh);
    }
    return errors
        .withPopulation(population)
        .withSpread(
            errors.basis(),
            errors.sigmas(),
            Math.max(LEAST_SCALE, Math.sqrt(socSquares / results.size())),
            Math.max(LEAST_SCALE, Math.sqrt(sohSquares / results.size())));
  }

  private static Result run(CellModel circuit, ErrorModel all, Excerpt trial) {
    ErrorModel errors = trial.unseen().withSpread(all.basis(), all.sigmas(), 1, 1);
    List<TrainingTrace.Step> steps = trial.steps();
    Prior prior = Prior.of(errors, null, null);
    Bank bank = new Bank(circuit, errors, trial.trace().capacityAh(), prior, steps.get(0).bin());
    steps.stream().skip(1).forEach(step -> bank.update(step.bin()));
    return new Result(bank, bank.evidence(), steps.get(steps.size() - 1), trial.trace().soh());
  }

  /** The mean of the candidates, each weighed by the likelihood of its misses. */
  private static Trust trust(List<Result> results, ToDoubleFunction<Result> share) {
    double usual =
        1e-6
            + results.stream()
                .mapToDouble(it -> it.squaredMiss(Trust.FULL))
                .average()
                .orElseThrow();
    List<Trust> candidates = new ArrayList<>();
    for (double power : POWERS) {
      for (double doubt : DOUBTS) {
        candidates.add(new Trust(power, doubt));
      }
    }
    double[] losses =
        candidates.stream()
            .mapToDouble(
                trust ->
                    results.stream()
                        .mapToDouble(it -> share.applyAsDouble(it) * it.squaredMiss(trust))
                        .sum())
            .toArray();
    double least = Arrays.stream(losses).min().orElseThrow();
    double total = 0;
    double logPower = 0;
    double doubt = 0;
    for (int k = 0; k < losses.length; k++) {
      double weight = Math.exp(-(losses[k] - least) / (2 * usual));
      total += weight;
      logPower += weight * Math.log(candidates.get(k).power());
      doubt += weight * candidates.get(k).doubt();
    }
    return new Trust(Math.exp(logPower / total), doubt / total);
  }

  /** The draws are the same on every fit, and spread evenly over the ages. */
  private static List<Excerpt> trials(List<Excerpt> working) {
    List<Excerpt> byAge =
        working.stream()
            .filter(it -> it.trace().soh() >= Prior.END_OF_LIFE && it.reach(0, SHORTEST) >= 0)
            .sorted(Comparator.comparingDouble(it -> it.trace().soh()))
            .toList();
    List<Excerpt> trials = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 10 * TRIALS && trials.size() < TRIALS && !byAge.isEmpty(); k++) {
      Excerpt part = byAge.get((int) (k * GOLDEN % 1 * byAge.size()));
      int first = random.nextInt(part.steps().size());
      int last = part.reach(first, random.nextDouble(SHORTEST, LONGEST));
      if (last >= 0) {
        trials.add(part.part(first, last + 1));
      }
    }
    return trials;
  }

  private static double squaredSigmas(Estimate.Value estimate, double truth) {
    return Math.pow(Math.min(WORST_MISS, Math.abs(estimate.mean() - truth) / estimate.sigma()), 2);
  }
}
