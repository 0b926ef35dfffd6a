package org.cellrig.estimation;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;

/** A cell that obeys its model exactly, so that tests know the right answer. */
public record KnownCell(double r0PerSocOhm, double r1Ohm, double tau1S, double r2Ohm, double tau2S)
    implements CellModel {
  public static final double NEW_AH = 2;
  public static final KnownCell ONE_PAIR = new KnownCell(0, 0.03, 40, 0, 1);
  public static final KnownCell TWO_PAIRS = new KnownCell(0.01, 0.015, 8, 0.02, 120);

  @Override
  public double newCapacityAh() {
    return NEW_AH;
  }

  @Override
  public void evaluate(double soc, double soh, double temperatureC, Circuit out) {
    double fade = 1 - soh;
    out.ocvV = 3.3 + soc * (0.7 + soc * (-0.2 + soc * 0.4)) + 0.1 * fade * soc * (1 - soc);
    out.ocvPerSocV = 0.7 + soc * (-0.4 + soc * 1.2) + 0.1 * fade * (1 - 2 * soc);
    out.ocvPerSohV = -0.1 * soc * (1 - soc);
    out.hysteresisV = 0;
    out.r0Ohm = 0.04 + r0PerSocOhm * (soc + 2 * fade);
    out.r0PerSocOhm = r0PerSocOhm;
    out.r0PerSohOhm = -2 * r0PerSocOhm;
    out.r1Ohm = r1Ohm;
    out.tau1S = tau1S;
    out.r2Ohm = r2Ohm;
    out.tau2S = tau2S;
  }

  @Override
  public ModelNoise noise() {
    return new ModelNoise(0.002, 0.001, 0.001, 0.001, 0.001, 0.001);
  }

  /** Drives a model's cell and logs it. */
  public static final class Run {
    public final List<Sample> samples = new ArrayList<>();
    public double soc;

    private final CellModel model;
    private final double soh;
    private final Circuit circuit = new Circuit();
    private double timeS;
    private double firstV;
    private double secondV;

    public Run(CellModel model, double soc, double soh) {
      this.model = model;
      this.soc = soc;
      this.soh = soh;
      step(0, 0);
    }

    public Run hold(double currentA, int seconds) {
      for (int k = 0; k < seconds; k++) {
        step(currentA, 1);
      }
      return this;
    }

    public Run step(double currentA, double stepS) {
      timeS += stepS;
      soc += currentA * stepS / (3600 * soh * model.newCapacityAh());
      model.evaluate(soc, soh, Double.NaN, circuit);
      firstV += (circuit.r1Ohm * currentA - firstV) * -Math.expm1(-stepS / circuit.tau1S);
      secondV += (circuit.r2Ohm * currentA - secondV) * -Math.expm1(-stepS / circuit.tau2S);
      double voltageV = circuit.ocvV + circuit.r0Ohm * currentA + firstV + secondV;
      samples.add(Sample.of(timeS, voltageV, currentA));
      return this;
    }

    /** A discharge whose current changes every 20 s. */
    public Run drive(int seconds) {
      for (int k = 0; k < seconds; k++) {
        step(-1.2 + 1.5 * Math.sin(1.7 * (k / 20)), 1);
      }
      return this;
    }

    /** Leaves out the samples of a stretch, as an outage would. */
    public Run unobserved(double currentA, int seconds) {
      int kept = samples.size();
      hold(currentA, seconds + 1);
      Sample next = samples.get(samples.size() - 1);
      samples.subList(kept, samples.size()).clear();
      double none = Double.NaN;
      samples.add(new Sample(next.timeS(), next.voltageV(), currentA, none, none, none, 1, true));
      return this;
    }

    public Estimate through(String estimator, Start start) {
      Estimator running = Estimators.create(estimator, model, start);
      samples.forEach(running::accept);
      return running.estimate();
    }
  }
}
