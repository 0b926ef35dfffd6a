package org.cellrig.estimation.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Bench;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Differential;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;

/** Random protocols, badly logged, give a sound model or a refusal, and never anything else. */
class OddSignalsTest {
  @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
  void fitsOrRefuses(@ForAll long seed) {
    Random random = new Random(seed);
    List<Findings> checkups = new ArrayList<>();
    for (int number = random.nextInt(4); number >= 0; number--) {
      List<Recording> recordings = new ArrayList<>();
      for (int left = random.nextInt(4); left > 0; left--) {
        recordings.add(spoiled(protocol(random, 1 - 0.06 * number), random));
      }
      checkups.add(Findings.fromJson(Findings.of(new Checkup("A", number, recordings)).toJson()));
    }
    Assessment.of(checkups).stream()
        .flatMap(checkup -> Differential.of(checkup).stream())
        .forEach(curve -> assertThat(curve.points()).allMatch(it -> it.dqDvAhPerV() > 0));
    FittedModel model;
    try {
      model = ModelFit.fit(checkups);
    } catch (EstimationException e) {
      assertThat(e).hasMessageStartingWith("too little data");
      return;
    }
    model = FittedModel.fromJson(model.toJson());
    Circuit c = new Circuit();
    for (int k = 0; k < 200; k++) {
      model.evaluate(
          random.nextDouble(-0.1, 1.1), random.nextDouble(0.6, 1.1), random.nextDouble(-20, 60), c);
      assertThat(c.ocvPerSocV).isPositive();
      assertThat(c.ocvV + c.hysteresisV + c.r0Ohm + c.r1Ohm + c.r2Ohm).isFinite();
    }
  }

  private static Recording protocol(Random random, double soh) {
    double soc = random.nextBoolean() ? 1 : random.nextDouble();
    Bench bench =
        new Bench(2, soh, 10 + 15 * random.nextInt(3), soc).noise(0.002 * random.nextDouble());
    for (int left = random.nextInt(7); left > 0; left--) {
      double rate = Math.exp(random.nextDouble(-3, 0.5));
      switch (random.nextInt(6)) {
        case 0, 1 -> bench.discharge(rate);
        case 2, 3 -> bench.charge(rate);
        case 4 -> bench.run(0, random.nextInt(900), 1 + random.nextInt(60));
        default -> bench.run(random.nextBoolean() ? rate : -rate, random.nextInt(60), 0.5);
      }
    }
    return bench.recording();
  }

  /** Thins it, repeats rows, and adds gaps, overflows and a dead temperature sensor. */
  private static Recording spoiled(Recording clean, Random random) {
    Samples.Builder out = new Samples.Builder();
    int stride = 1 + random.nextInt(3) * random.nextInt(40);
    double celsius = List.of(Double.NaN, 0.0, -273.0, clean.temperatureC()).get(random.nextInt(4));
    for (int k = random.nextInt(2); k < clean.samples().size(); k += stride) {
      Sample s = clean.samples().get(k);
      double currentA = random.nextInt(500) == 0 ? 3.4e38 : s.currentA();
      double voltageV = random.nextInt(500) == 0 ? Double.NaN : s.voltageV();
      boolean gap = random.nextInt(2000) == 0;
      for (int copies = random.nextInt(20) == 0 ? 2 : 1; copies > 0; copies--) {
        out.add(new Sample(s.timeS(), voltageV, currentA, celsius, Double.NaN, Double.NaN, 1, gap));
      }
    }
    return new Recording(
        "odd", random.nextInt(4) == 0 ? Double.NaN : clean.temperatureC(), out.build());
  }
}
