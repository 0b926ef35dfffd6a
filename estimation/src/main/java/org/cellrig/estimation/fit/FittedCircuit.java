package org.cellrig.estimation.fit;

import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Kinetics;

/**
 * The fitted numbers of the equivalent circuit. Beyond SOC 0 and 1 the OCV goes on in a straight
 * line, and all else stays as it is there. Both RC pairs scale with temperature as R0 does, on top
 * of their own terms.
 */
public record FittedCircuit(
    Axes axes,
    Surface ocvV,
    Surface hysteresisV,
    R0Model r0,
    Surface r1Ohm,
    double tau1S,
    Surface r2Ohm,
    double tau2S,
    Kinetics kinetics) {
  public FittedCircuit {
    if (!(tau1S > 0 && tau2S > 0)) {
      throw new IllegalArgumentException("time constants must be above zero");
    }
  }

  /** A circuit whose resistance does not depend on the current. */
  public FittedCircuit(
      Axes axes,
      Surface ocvV,
      Surface hysteresisV,
      R0Model r0,
      Surface r1Ohm,
      double tau1S,
      Surface r2Ohm,
      double tau2S) {
    this(axes, ocvV, hysteresisV, r0, r1Ohm, tau1S, r2Ohm, tau2S, Kinetics.LINEAR);
  }

  FittedCircuit with(Kinetics fitted) {
    return new FittedCircuit(axes, ocvV, hysteresisV, r0, r1Ohm, tau1S, r2Ohm, tau2S, fitted);
  }

  void evaluate(double soc, double soh, double temperatureC, Circuit out) {
    evaluate(soc, soh, temperatureC, true, out);
  }

  void evaluateOcv(double soc, double soh, double temperatureC, Circuit out) {
    evaluate(soc, soh, temperatureC, false, out);
  }

  private void evaluate(
      double soc, double soh, double temperatureC, boolean resistances, Circuit out) {
    double age = axes.age(soh);
    double aging = axes.soh().contains(soh) ? 1 : 0;
    double cold = axes.cold(temperatureC);
    double inside = soc < 0 ? 0 : soc > 1 ? 1 : soc;
    int interval = Surface.interval(inside);
    double u = inside * Surface.INTERVALS - interval;
    int at = interval * Surface.STRIDE;
    double w0 = Surface.outerWeight(u);
    double w2 = Surface.outerWeight(1 - u);
    double w1 = 1 - w0 - w2;
    out.hysteresisV = hysteresisV.positive(at, w0, w1, w2, age, cold);
    if (resistances) {
      double factor = r0.factor(cold);
      out.r1Ohm = factor * r1Ohm.positive(at, w0, w1, w2, age, cold);
      out.tau1S = tau1S;
      out.r2Ohm = factor * r2Ohm.positive(at, w0, w1, w2, age, cold);
      out.tau2S = tau2S;
      out.kinetics = kinetics;
      r0.evaluate(soc, age, aging, factor, out);
    }

    // The OCV is the middle knot, less a share of the rise to it, plus a share of the rise from it.
    double beyond = (soc - inside) * Surface.INTERVALS;
    double below = w0 - beyond * (1 - u);
    double above = w2 + beyond * u;
    double v1 = ocvV.knot(at + Surface.STRIDE, age, cold);
    double riseTo = v1 - ocvV.knot(at, age, cold);
    double riseFrom = ocvV.knot(at + 2 * Surface.STRIDE, age, cold) - v1;
    out.ocvV = v1 - below * riseTo + above * riseFrom;
    out.ocvPerSocV = Surface.INTERVALS * (riseTo + u * (riseFrom - riseTo));
    double a0 = ocvV.knotPerAge(at, age);
    double a1 = ocvV.knotPerAge(at + Surface.STRIDE, age);
    double a2 = ocvV.knotPerAge(at + 2 * Surface.STRIDE, age);
    out.ocvPerSohV = aging * (a1 - below * (a1 - a0) + above * (a2 - a1));
  }

  /** The circuit at one point, for code off the per-sample path. */
  Circuit at(double soc, double soh, double temperatureC) {
    Circuit circuit = new Circuit();
    evaluate(soc, soh, temperatureC, circuit);
    return circuit;
  }

  /** The resistance to a lasting current. */
  double totalOhm(double soc, double soh, double temperatureC) {
    Circuit circuit = at(soc, soh, temperatureC);
    return circuit.r0Ohm + circuit.r1Ohm + circuit.r2Ohm;
  }

  /** The SOC at which the OCV is this voltage, within 0 and 1. */
  double socAt(double voltageV, double soh, double temperatureC) {
    double soc = 0.5;
    for (double step = 0.25; step > 1e-7; step /= 2) {
      soc += at(soc, soh, temperatureC).ocvV < voltageV ? step : -step;
    }
    return soc;
  }
}
