package org.cellrig.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RoughStreamTest {
  private static final List<String> NAMES =
      List.of("coulomb", "ekf", "joint-ekf", "ukf", "dekf", "sleek-dekf", "relax", "relax-dr");

  /** A NaN cannot be put in an estimate, so an estimator that reached one would throw. */
  @Property(tries = 60, seed = "6")
  void everyEstimatorAnswersOrDeclinesHoweverOftenItIsAsked(@ForAll long seed) {
    List<Sample> samples = rough(new Random(seed));
    for (String name : NAMES) {
      Estimator asked = Estimators.create(name, KnownCell.TWO_PAIRS, Start.cold(2));
      Estimator leftAlone = Estimators.create(name, KnownCell.TWO_PAIRS, Start.cold(2));
      for (Sample sample : samples) {
        asked.accept(sample);
        leftAlone.accept(sample);
        Estimate estimate = asked.estimate();
        if (estimate.declined() == null && Math.abs(estimate.soc().mean() - 0.5) > 0.8) {
          throw new AssertionError(name + " answered " + estimate);
        }
      }

      assertThat(asked.estimate()).as(name).isEqualTo(leftAlone.estimate());
    }
  }

  /** Steps and rests, with gaps, stuck and wild readings, and steps from none to an hour. */
  private static List<Sample> rough(Random random) {
    KnownCell.Run run = new KnownCell.Run(KnownCell.TWO_PAIRS, 0.3, 0.9);
    for (int step = 0; step < 12; step++) {
      double currentA = step % 2 == 1 ? 0 : random.nextDouble(-1, 2);
      switch (random.nextInt(8)) {
        case 0 -> run.unobserved(currentA, random.nextInt(600));
        case 1 -> run.step(currentA, random.nextBoolean() ? 0 : 3600);
        default -> run.hold(currentA, random.nextInt(400));
      }
    }
    double[] wild = {Double.NaN, Double.POSITIVE_INFINITY, 9.9e37, -1e300, 0, 1e-300};
    double noiseV = random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-5, -1));
    boolean stuck = random.nextInt(10) == 0;
    double spoiled = random.nextBoolean() ? 0 : 0.002;
    run.samples.replaceAll(
        sample -> {
          double voltageV = stuck ? 3.7 : sample.voltageV() + noiseV * random.nextGaussian();
          double[] values = {voltageV, sample.currentA(), 25, Double.NaN};
          if (random.nextDouble() < spoiled) {
            values[random.nextInt(values.length)] = wild[random.nextInt(wild.length)];
          }
          return new Sample(
              sample.timeS(), values[0], values[1], values[2], 25, values[3], 1, sample.afterGap());
        });
    return run.samples;
  }
}
