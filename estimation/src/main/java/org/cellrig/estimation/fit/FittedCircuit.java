package org.cellrig.estimation.fit;

import org.cellrig.estimation.model.Circuit;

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
    double tau2S) {
  public FittedCircuit {
    if (!(tau1S > 0 && tau2S > 0)) {
      throw new IllegalArgumentException("time constants must be above zero");
    }
  }

  void evaluate(double soc, double soh, double temperatureC, Circuit out) {
    double age = axes.age(soh);
    double aging = axes.soh().contains(soh) ? 1 : 0;
    double cold = axes.cold(temperatureC);
    double inside = soc < 0 ? 0 : soc > 1 ? 1 : soc;
    int i = Surface.interval(inside);
    double u = inside * Surface.INTERVALS - i;
    double beyond = (soc - inside) * Surface.INTERVALS;

    double v0 = ocvV.knot(i, age, cold);
    double v1 = ocvV.knot(i + 1, age, cold);
    double v2 = ocvV.knot(i + 2, age, cold);
    double rise = v1 - v0 + u * (v0 - 2 * v1 + v2);
    out.ocvV = Surface.blend(u, v0, v1, v2) + beyond * rise;
    out.ocvPerSocV = rise * Surface.INTERVALS;
    double a0 = ocvV.knotPerAge(i, age);
    double a1 = ocvV.knotPerAge(i + 1, age);
    double a2 = ocvV.knotPerAge(i + 2, age);
    out.ocvPerSohV =
        aging * (Surface.blend(u, a0, a1, a2) + beyond * (a1 - a0 + u * (a0 - 2 * a1 + a2)));
    out.hysteresisV = hysteresisV.positive(i, u, age, cold);

    double factor = r0.factor(cold);
    r0.evaluate(soc, age, aging, factor, out);
    out.r1Ohm = factor * r1Ohm.positive(i, u, age, cold);
    out.tau1S = tau1S;
    out.r2Ohm = factor * r2Ohm.positive(i, u, age, cold);
    out.tau2S = tau2S;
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
