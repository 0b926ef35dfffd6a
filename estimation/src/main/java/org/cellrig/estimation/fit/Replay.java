package org.cellrig.estimation.fit;

import org.cellrig.estimation.internal.traces.Lag;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Trace;

/** A circuit's voltage over a course, given its current and its true SOC. */
final class Replay {
  private final SocTrace course;
  private final double[] restedV;
  private final double[] slopeV;
  private final double[] ohmicV;
  private final double[] fastV;
  private final double[] slowV;

  Replay(FittedCircuit model, SocTrace course) {
    this(model, course, new Lag(course, model.tau1S()), new Lag(course, model.tau2S()));
  }

  Replay(FittedCircuit model, SocTrace course, Lag fast, Lag slow) {
    this.course = course;
    restedV = new double[course.size()];
    slopeV = new double[course.size()];
    ohmicV = new double[course.size()];
    fastV = new double[course.size()];
    slowV = new double[course.size()];
    Circuit circuit = new Circuit();
    for (int k = 0; k < course.size(); k++) {
      Trace.Point point = course.point(k);
      model.evaluate(course.soc(k), course.soh(), point.temperatureC(), circuit);
      restedV[k] = circuit.ocvV + course.hysteresis(k) * circuit.hysteresisV;
      slopeV[k] = circuit.ocvPerSocV;
      ohmicV[k] =
          circuit.r0Ohm * point.currentA()
              + circuit.kinetics.voltageV(circuit.r0Ohm, point.currentA());
      fastV[k] = circuit.r1Ohm * point.currentA();
      slowV[k] = circuit.r2Ohm * point.currentA();
    }
    fast.follow(fastV);
    slow.follow(slowV);
  }

  /** The OCV on the branch that the cell is on. */
  double restedV(int k) {
    return restedV[k];
  }

  double slopeV(int k) {
    return slopeV[k];
  }

  double overpotentialV(int k) {
    return ohmicV[k] + fastV[k] + slowV[k];
  }

  /** Measured less simulated. */
  double residualV(int k) {
    return course.point(k).voltageV() - restedV[k] - overpotentialV(k);
  }
}
