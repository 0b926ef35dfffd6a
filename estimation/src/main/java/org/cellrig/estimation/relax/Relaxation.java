package org.cellrig.estimation.relax;

import org.jspecify.annotations.Nullable;

/**
 * A rest's voltage as OCV + U exp(-t / tau), from three equally spaced points: eq. 12.
 *
 * @param rcV U, the RC voltage at the instant when the current stopped
 * @param noiseGain how many times less certain OCV is than one point: eq. 23
 */
record Relaxation(double ocvV, double rcV, double tauS, double noiseGain) {
  /** The time of the first point. Before it, one RC pair does not describe a cell (section 5.1). */
  static final int FIRST_POINT_S = 10;

  /** A second fall this many times smaller than the first is as good as none. */
  private static final double STEEPEST_RATIO = 1000;

  /** Null if the voltage is not falling ever more slowly. */
  static @Nullable Relaxation through(double y1, double y2, double y3, double spacingS) {
    double fallV = y1 - y2;
    if (!(fallV > 0 && fallV > y2 - y3 && y3 - y2 < fallV / 10)) {
      return null;
    }
    double m = fallV / Math.max(y2 - y3, fallV / STEEPEST_RATIO);
    double tauS = spacingS / Math.log(m);
    double atFirstPointV = fallV * m / (m - 1);
    // The paper leaves out the factor that carries U back from the first point.
    double rcV = atFirstPointV * Math.exp(FIRST_POINT_S / tauS);
    double noiseGain = Math.sqrt(m * m * (m * m + 4) + 1) / ((m - 1) * (m - 1));
    return new Relaxation(y1 - atFirstPointV, rcV, tauS, noiseGain);
  }

  double rcVoltageAt(double timeS) {
    return rcV * Math.exp(-timeS / tauS);
  }
}
