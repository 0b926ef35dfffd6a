package org.cellrig.estimation.validation;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Samples;

/** One case made ready for estimators: its samples, with nothing that tells where they lay. */
final class Trial {
  private final Case on;
  private final Span span;
  private final double[] trueSoc;
  private final List<Sample> window = new ArrayList<>();

  Trial(Case on, Span span, Samples samples, double[] trueSoc) {
    this.on = on;
    this.span = span;
    this.trueSoc = trueSoc;
    double counterZeroAh = Double.NaN;
    int step = 1;
    for (int k = span.first(); k <= span.last(); k++) {
      boolean later = k > span.first();
      counterZeroAh = Double.isNaN(counterZeroAh) ? samples.counterAh(k) : counterZeroAh;
      step += later && samples.step(k) != samples.step(k - 1) ? 1 : 0;
      window.add(
          new Sample(
              samples.timeS(k) - samples.timeS(span.first()),
              samples.voltageV(k),
              samples.currentA(k),
              samples.temperatureC(k),
              Double.isNaN(samples.chamberC(k)) ? on.temperatureC() : samples.chamberC(k),
              samples.counterAh(k) - counterZeroAh,
              step,
              later && samples.afterGap(k)));
    }
  }

  /** An estimator that lacks an answer at any scored sample has declined the whole case. */
  Outcome run(String name, Estimator estimator) {
    Errors.Tally soc = new Errors.Tally();
    Errors.Tally soh = new Errors.Tally();
    Estimate estimate = Estimate.decline("no samples");
    for (int k = span.first(); k <= span.last(); k++) {
      estimator.accept(window.get(k - span.first()));
      if (k >= span.scoredFrom()) {
        estimate = estimator.estimate();
        if (estimate.declined() != null) {
          return new Outcome(
              name, on, Estimate.decline(estimate.declined()), Errors.NONE, Errors.NONE);
        }
        soc.add(estimate.soc(), trueSoc[k]);
        soh.add(estimate.soh(), on.soh());
      }
    }
    return new Outcome(name, on, estimate, soc.errors(), soh.errors());
  }
}
