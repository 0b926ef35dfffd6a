package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.internal.voltage.Bin;
import org.cellrig.estimation.internal.voltage.Binner;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.SocScale;
import org.cellrig.estimation.signal.Trace;

/**
 * A training trace, binned as the estimator would bin it, with the truth beside it.
 *
 * @param capacityAh the cell's, when new
 */
record TrainingTrace(String cell, double soh, double capacityAh, List<Step> steps) {
  /** A point of a trace is a mean, so the lags are averaged over this many parts of it. */
  private static final int PARTS = 3;

  record Step(Bin bin, double soc) {}

  static List<TrainingTrace> of(Assessment checkup, CellModel model) {
    List<TrainingTrace> binned = new ArrayList<>();
    for (Trace trace : checkup.findings().traces()) {
      checkup
          .scale(trace)
          .map(scale -> replay(checkup, trace, scale, model))
          .filter(it -> it.steps.size() > 1)
          .ifPresent(binned::add);
    }
    return binned;
  }

  private static Step close(
      Binner binner, Trace.Point last, SocScale scale, Assessment checkup, CellModel model) {
    Bin bin = binner.close(0, 0);
    double soc = scale.soc(last.timeS(), last.chargeAh() - (binner.chargeAh() - bin.chargeAh()));
    Circuit circuit = new Circuit();
    model.evaluate(soc, checkup.soh(), bin.temperatureC(), circuit);
    binner.tune(circuit);
    return new Step(bin, soc);
  }

  private static TrainingTrace replay(
      Assessment checkup, Trace trace, SocScale scale, CellModel model) {
    Binner binner = new Binner(checkup.newCapacityAh());
    Circuit circuit = new Circuit();
    List<Step> steps = new ArrayList<>();
    Trace.Point before = trace.points().get(0);
    binner.begin(before.currentA());
    double endS = checkup.unbalancedFromS(trace);
    for (Trace.Point point : trace.points()) {
      if (point.timeS() > endS) {
        break;
      }
      double stepS = point.timeS() - before.timeS();
      double movedAh = point.chargeAh() - before.chargeAh();
      before = point;
      if (point.afterGap()) {
        binner.skip(stepS, movedAh);
        model.evaluate(
            scale.soc(point.timeS(), point.chargeAh()),
            checkup.soh(),
            point.temperatureC(),
            circuit);
        binner.tune(circuit);
        continue;
      }
      for (int part = 0; part < PARTS; part++) {
        binner.advance(stepS / (2 * PARTS), movedAh / (2 * PARTS));
        binner.observe(stepS / PARTS, point.voltageV(), point.currentA(), point.temperatureC());
        binner.advance(stepS / (2 * PARTS), movedAh / (2 * PARTS));
      }
      if (binner.isFull()) {
        steps.add(close(binner, point, scale, checkup, model));
      }
    }
    return new TrainingTrace(
        checkup.findings().cell(), checkup.soh(), checkup.newCapacityAh(), steps);
  }
}
