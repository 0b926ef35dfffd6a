package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.cellrig.estimation.internal.voltage.Novelty;
import org.cellrig.estimation.model.ErrorModel.Experience;

/** Records the loads and temperatures that training covered, for {@link Novelty} to go by. */
final class TrainingConditions {
  private TrainingConditions() {}

  static Experience of(List<TrainingTrace> traces) {
    List<Set<Double>> rates = new ArrayList<>();
    for (int band = 0; band < Novelty.SOC_BANDS; band++) {
      rates.add(new TreeSet<>());
    }
    DoubleSummaryStatistics temperatureC = new DoubleSummaryStatistics();
    for (TrainingTrace trace : traces) {
      for (TrainingTrace.Step step : trace.steps()) {
        for (int side = -1; side <= 1; side++) {
          long steps =
              Math.round(
                  Novelty.STEPS_PER_C_RATE * Novelty.rate(step.bin(), side, trace.capacityAh()));
          rates
              .get(Novelty.band(step.soc(), Novelty.SOC_BANDS))
              .add(steps / (double) Novelty.STEPS_PER_C_RATE);
        }
        if (!Double.isNaN(step.bin().temperatureC())) {
          temperatureC.accept(Math.rint(step.bin().temperatureC()));
        }
      }
    }
    boolean logged = temperatureC.getCount() > 0;
    return new Experience(
        rates.stream().map(List::copyOf).toList(),
        logged ? temperatureC.getMin() : Double.NaN,
        logged ? temperatureC.getMax() : Double.NaN);
  }
}
