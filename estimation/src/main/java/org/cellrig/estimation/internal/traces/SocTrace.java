package org.cellrig.estimation.internal.traces;

import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.model.Hysteresis;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.SocScale;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;

/** A trace with an SOC and a hysteresis state for the middle of each of its intervals. */
public final class SocTrace {
  private static final Range PLAUSIBLE_SOC = new Range(-0.01, 1.01);

  private final Assessment checkup;
  private final Trace trace;
  private final SocScale scale;
  private final boolean anchored;
  private final List<Sweep> full;
  private final double[] soc;
  private final double[] hysteresis;
  private final boolean[] used;
  private final boolean[] slowAt;

  /** {@code anchored} says whether the scale comes from counting, rather than from a voltage. */
  public SocTrace(Assessment checkup, Trace trace, SocScale scale, boolean anchored) {
    this.checkup = checkup;
    this.trace = trace;
    this.scale = scale;
    this.anchored = anchored;
    double endS = checkup.unbalancedFromS(trace);
    full = checkup.fullSweeps(trace).stream().filter(sweep -> sweep.startS() < endS).toList();
    soc = new double[size()];
    hysteresis = new double[size()];
    used = new boolean[size()];
    double startSoc = scale.soc(point(0).timeS(), 0);
    double state = startSoc > 0.95 ? 1 : startSoc < 0.05 ? -1 : 0;
    for (int k = 0; k < size(); k++) {
      Trace.Point point = point(k);
      double change = (point.chargeAh() - point(Math.max(0, k - 1)).chargeAh()) / capacityAh();
      double back = point.afterGap() ? 0 : change / 2;
      soc[k] = scale.soc(point.timeS(), point.chargeAh()) - back;
      hysteresis[k] = Hysteresis.next(state, change - back);
      state = Hysteresis.next(state, change);
      used[k] = PLAUSIBLE_SOC.contains(soc[k]) && point.timeS() <= endS;
    }
    slowAt = new boolean[size()];
    for (Sweep sweep : full) {
      if (sweep.kind() == Sweep.Kind.CONTINUOUS && slow(sweep)) {
        indices(sweep).forEach(k -> slowAt[k] = true);
      }
    }
  }

  public boolean slow(Sweep sweep) {
    return slow(sweep.currentA());
  }

  public boolean slow(double currentA) {
    return checkup.slow(currentA);
  }

  /** Whether a point is part of a slow, unbroken full sweep. */
  public boolean slowAt(int k) {
    return slowAt[k];
  }

  public Assessment checkup() {
    return checkup;
  }

  public Trace trace() {
    return trace;
  }

  public boolean anchored() {
    return anchored;
  }

  /** Its full sweeps that can be trusted. */
  public List<Sweep> full() {
    return full;
  }

  public double soh() {
    return checkup.soh();
  }

  public double capacityAh() {
    return checkup.capacityAh();
  }

  public int size() {
    return trace.points().size();
  }

  public Trace.Point point(int k) {
    return trace.points().get(k);
  }

  public double intervalS(int k) {
    return k == 0 ? 0 : point(k).timeS() - point(k - 1).timeS();
  }

  public double soc(int k) {
    return soc[k];
  }

  public double soc(double timeS, double chargeAh) {
    return scale.soc(timeS, chargeAh);
  }

  public double hysteresis(int k) {
    return hysteresis[k];
  }

  public boolean used(int k) {
    return used[k];
  }

  /** The points of one of its sweeps. */
  public IntStream indices(Sweep sweep) {
    return IntStream.rangeClosed(indexAt(sweep.startS()), indexAt(sweep.endS()))
        .filter(k -> sweep.covers(point(k).timeS()));
  }

  /** Whether the count can be trusted just after this time. */
  public boolean usedAfter(double timeS) {
    return used[indexAt(Math.nextUp(timeS))];
  }

  public int indexAt(double timeS) {
    return trace.indexAt(timeS);
  }
}
