package org.cellrig.estimation.relax;

import org.jspecify.annotations.Nullable;

/** The latest stretch of one unbroken charge, thinned to a fixed number of points. */
final class ChargeTrace {
  private static final int POINTS = 64;

  /** A current that changes by this share between samples has begun a new step. */
  private static final double JUMP = 0.2;

  /** A current within this share of another is the same. */
  private static final double STEADY = 0.005;

  private final double spanS;
  private final double[] timeS = new double[POINTS];
  private final double[] charge = new double[POINTS];
  private final double[] voltageV = new double[POINTS];
  private final double[] currentA = new double[POINTS];
  private int newest;
  private int size;
  private double startS;
  private double peakA;
  private double leftPeakS;

  ChargeTrace(double spanS) {
    this.spanS = spanS;
  }

  /**
   * How a charge ended. Charge is a share of the capacity when new.
   *
   * @param span the charge over which the slopes were fitted
   * @param steadyS from the start of this CC or CV phase to the middle of that span
   * @param lastedS from the start of the charge to its end
   */
  record End(
      double timeS,
      double charge,
      double voltageV,
      double currentA,
      double span,
      double voltsPerCharge,
      double ampsPerCharge,
      double slopeErrorPerVolt,
      boolean tapering,
      double steadyS,
      double lastedS) {}

  void clear() {
    size = 0;
  }

  boolean isEmpty() {
    return size == 0;
  }

  double lastS() {
    return timeS[newest];
  }

  void add(double nowS, double beforeS, double nowCharge, double nowV, double nowA) {
    if (size == 0 || Math.abs(nowA - currentA[newest]) > JUMP * nowA) {
      size = 0;
      startS = beforeS;
      peakA = 0;
    }
    peakA = Math.max(peakA, nowA);
    leftPeakS = nowA > (1 - STEADY) * peakA ? nowS : leftPeakS;
    if (size < 2 || timeS[newest] - timeS[back(1)] >= spanS / (POINTS - 3)) {
      newest = (newest + 1) % POINTS;
      size = Math.min(POINTS, size + 1);
    }
    timeS[newest] = nowS;
    charge[newest] = nowCharge;
    voltageV[newest] = nowV;
    currentA[newest] = nowA;
  }

  /** Fits straight lines to the last span (section 3.2). Null if the charge was shorter. */
  @Nullable End end() {
    int count = 1;
    while (count < size && timeS[newest] - timeS[back(count - 1)] < spanS) {
      count++;
    }
    int oldest = back(count - 1);
    double span = charge[newest] - charge[oldest];
    if (timeS[newest] - timeS[oldest] < spanS || !(span > 0)) {
      return null;
    }
    double meanCharge = 0;
    for (int k = 0; k < count; k++) {
      meanCharge += (charge[back(k)] - charge[newest]) / count;
    }
    double squares = 0;
    double withVoltage = 0;
    double withCurrent = 0;
    for (int k = 0; k < count; k++) {
      int at = back(k);
      double x = charge[at] - charge[newest] - meanCharge;
      squares += x * x;
      withVoltage += x * (voltageV[at] - voltageV[newest]);
      withCurrent += x * (currentA[at] - currentA[newest]);
    }
    double ampsPerCharge = withCurrent / squares;
    boolean tapering = Math.abs(ampsPerCharge) * span > STEADY * currentA[newest];
    double middleS = (timeS[newest] + timeS[oldest]) / 2;
    return new End(
        timeS[newest],
        charge[newest],
        voltageV[newest],
        currentA[newest],
        span,
        withVoltage / squares,
        ampsPerCharge,
        1 / Math.sqrt(squares),
        tapering,
        Math.max(0, middleS - (tapering ? leftPeakS : startS)),
        timeS[newest] - startS);
  }

  private int back(int steps) {
    return (newest - steps + POINTS) % POINTS;
  }
}
