package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.internal.voltage.Bin;
import org.cellrig.estimation.internal.voltage.Prediction;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.ErrorModel;

/**
 * One training checkup's voltages less the circuit's.
 *
 * @param seriesOhm the resistance in series that would explain most of them in mid SOC
 * @param roughnessV how much of them lies on no smooth curve
 */
record CheckupResiduals(
    List<TrainingTrace> traces,
    List<Residual> residuals,
    double seriesOhm,
    double roughnessV,
    double usualOhm) {
  /** A bin at this overpotential counts half, since errors grow with it. */
  private static final double HALF_WEIGHT_V = 0.1;

  record Residual(Bin bin, double soc, double voltageV, double slopeV, double weight) {
    double less(double contactOhm) {
      return voltageV - contactOhm * bin.currentA();
    }
  }

  static CheckupResiduals of(List<TrainingTrace> traces, CellModel model) {
    Prediction circuit = new Prediction(model, ErrorModel.UNLEARNED);
    List<Residual> residuals = new ArrayList<>();
    for (TrainingTrace trace : traces) {
      for (TrainingTrace.Step step : trace.steps()) {
        if (step.soc() >= 0 && step.soc() <= 1.01) {
          circuit.at(step.bin(), step.soc(), trace.soh());
          double load = circuit.overpotentialV / HALF_WEIGHT_V;
          double residualV = step.bin().voltageV() - circuit.voltageV;
          residuals.add(
              new Residual(
                  step.bin(),
                  step.soc(),
                  residualV,
                  circuit.circuit.ocvPerSocV,
                  1 / (1 + load * load)));
        }
      }
    }
    List<Residual> middle = residuals.stream().filter(it -> it.soc > 0.25 && it.soc < 0.9).toList();
    BandedLeastSquares series = new BandedLeastSquares(1, 1);
    middle.forEach(it -> series.add(0, new double[] {it.bin.currentA()}, it.voltageV, 1));
    double seriesOhm = series.solve()[0];
    double roughnessV =
        Math.sqrt(
            IntStream.range(1, middle.size())
                .mapToDouble(k -> middle.get(k).less(seriesOhm) - middle.get(k - 1).less(seriesOhm))
                .map(v -> v * v)
                .average()
                .orElse(0));
    return new CheckupResiduals(traces, residuals, seriesOhm, roughnessV, circuit.usualOhm);
  }

  String cell() {
    return traces.get(0).cell();
  }

  double soh() {
    return traces.get(0).soh();
  }
}
