package org.cellrig.estimation.signal;

/**
 * One leg of net charge or discharge, between two turning points. Whether it was a full one is for
 * {@link Assessment} to say.
 *
 * @param from the recording's last sample before the current starts, where there is one
 * @param to one past the last sample under current
 * @param currentA the magnitude of the current that moved most of the charge
 * @param startA the current at {@code from}: zero if that sample is at rest
 * @param knee whether the voltage ran away at the end, as it does when an electrode is exhausted
 */
public record Sweep(
    int from,
    int to,
    Kind kind,
    double currentA,
    double startS,
    double endS,
    double startAh,
    double endAh,
    double startV,
    double endV,
    double startA,
    double endA,
    boolean knee) {
  /** A slow test: 0.1C of the nominal capacity, with room for a cell that has lost 40 % of it. */
  public static final double SLOW_C_RATE = 0.17;

  /** How the current ran. */
  public enum Kind {
    /** At constant current or power, perhaps with a constant-voltage end. */
    CONTINUOUS,
    /** In like steps with rests between them: an incremental OCV test. */
    INCREMENTAL,
    /** In steps with rests and pulses: HPPC, or an incremental capacity test. */
    PULSED,
    /** A drive cycle. */
    DYNAMIC
  }

  public boolean charging() {
    return endAh > startAh;
  }

  /** The net charge that it moved, as a magnitude. */
  public double movedAh() {
    return Math.abs(endAh - startAh);
  }

  /** Whether the trace's point that ends at this time lies in the sweep. */
  public boolean covers(double timeS) {
    return timeS > startS && timeS <= endS;
  }
}
