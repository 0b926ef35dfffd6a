package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellrig.estimation.internal.numerics.Robust;
import org.cellrig.estimation.internal.numerics.Statistics;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.model.Kinetics;
import org.cellrig.estimation.signal.Pulse;
import org.cellrig.estimation.signal.Trace;

/**
 * Fits {@link Kinetics} to what the linear circuit leaves of the pulses. Only pulses count, since a
 * lasting load at another rate also differs in diffusion and in warmth.
 */
final class KineticsFit {
  private static final double[] BENDS_V = {0.05, 0.1, 0.2, 0.4};
  private static final int REFERENCES = 8;

  /** The first seconds of a pulse hold the switch, and after these it is no longer a pulse. */
  private static final Range PULSE_S = new Range(3.5, 31);

  /** The pulses must come at three currents, each this factor from the next. */
  private static final double OTHER_CURRENT = 1.4;

  /** A bend is kept only if it leaves less than this share of the pulses' misfit. */
  private static final double WORTHWHILE = 0.8;

  /** Charge transfer may also lie in the faster RC pair, so the gain can exceed one. */
  private static final double[] GAINS = {0.25, 0.5, 1, 1.5, 2};

  // The expected error of a pulse's voltage: a floor, and a share of its ohmic drop.
  private static final double ERROR_V = 0.002;
  private static final double ERROR_SHARE = 0.15;

  private static final int MOST_POINTS = 500;

  private static final int MOST_POINTS_A_PULSE = 6;

  private record Point(double r0Ohm, double currentA, double residualV, double errorV) {}

  private KineticsFit() {}

  static Kinetics fit(FittedCircuit linear, List<SocTrace> traces) {
    List<Point> points = new ArrayList<>();
    int every = 1 + traces.stream().mapToInt(it -> it.trace().pulses().size()).sum() / MOST_POINTS;
    for (int k = 0; k < traces.size(); k += every) {
      addPulses(linear, traces.get(k), points);
    }
    double[] logA = points.stream().mapToDouble(it -> Math.log(Math.abs(it.currentA))).toArray();
    if (Statistics.levels(Arrays.stream(logA), Math.log(OTHER_CURRENT)) < 3) {
      return Kinetics.LINEAR;
    }
    Range currents = Range.of(Arrays.stream(logA));
    double leastR0Ohm = points.stream().mapToDouble(Point::r0Ohm).min().orElseThrow();
    Kinetics best = Kinetics.LINEAR;
    double least = WORTHWHILE * straightLoss(points);
    for (Kinetics tried : candidates(currents, leastR0Ohm)) {
      double loss = loss(tried, points);
      if (loss < least) {
        least = loss;
        best = tried;
      }
    }
    return best;
  }

  private static List<Kinetics> candidates(Range logCurrents, double leastR0Ohm) {
    List<Kinetics> candidates = new ArrayList<>();
    for (double bendV : BENDS_V) {
      for (int k = 0; k <= REFERENCES; k++) {
        double referenceA = Math.exp(logCurrents.at(k / (double) REFERENCES));
        for (double gain : GAINS) {
          candidates.add(new Kinetics(gain, bendV, referenceA, 0));
          candidates.add(new Kinetics(gain, bendV, referenceA, leastR0Ohm));
        }
      }
    }
    return candidates;
  }

  private static void addPulses(FittedCircuit linear, SocTrace trace, List<Point> points) {
    if (trace.trace().pulses().isEmpty()) {
      return;
    }
    Replay replay = new Replay(linear, trace);
    for (Pulse pulse : trace.trace().pulses()) {
      int before = trace.indexAt(pulse.timeS());
      for (int k = before + 1; k < Math.min(trace.size(), before + MOST_POINTS_A_PULSE); k++) {
        Trace.Point point = trace.point(k);
        double sinceS = point.timeS() - pulse.timeS();
        if (sinceS > PULSE_S.max() || Math.abs(point.currentA() / pulse.currentA() - 1) > 0.2) {
          continue;
        }
        if (PULSE_S.contains(sinceS)
            && trace.used(k)
            && Evidence.MIDDLE_SOC.contains(trace.soc(k))) {
          double r0Ohm = linear.at(trace.soc(k), trace.soh(), point.temperatureC()).r0Ohm;
          double residualV = replay.residualV(k) - replay.residualV(before);
          double errorV = Math.hypot(ERROR_V, ERROR_SHARE * r0Ohm * point.currentA());
          points.add(new Point(r0Ohm, point.currentA(), residualV, errorV));
        }
      }
    }
  }

  /** The loss of the best straight line. A bend must beat it, or it would only mend R0's level. */
  private static double straightLoss(List<Point> points) {
    double share =
        Robust.median(points.stream().mapToDouble(it -> it.residualV / (it.r0Ohm * it.currentA)));
    return Math.min(
        loss(Kinetics.LINEAR, points),
        loss(it -> Statistics.or(share, 0) * it.r0Ohm * it.currentA, points));
  }

  private static double loss(Kinetics kinetics, List<Point> points) {
    return loss(it -> kinetics.voltageV(it.r0Ohm, it.currentA), points);
  }

  /** Cauchy's loss, so that a few wild pulses do not choose. */
  private static double loss(ToDoubleFunction<Point> addedV, List<Point> points) {
    double sum = 0;
    for (Point point : points) {
      double off = (point.residualV - addedV.applyAsDouble(point)) / point.errorV;
      sum += Math.log1p(off * off);
    }
    return sum;
  }
}
