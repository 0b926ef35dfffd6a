package org.cellrig.estimation.internal.voltage;

/**
 * Measures the noise of the sensors in use, which may be far worse than the training cycler's.
 * Under a steady load the signal is nearly straight, so a reading's distance from the chord between
 * its neighbours is noise.
 */
public final class Jitter {
  /** Three currents within this C-rate of one another are a steady load. */
  private static final double STEADY_RATE = 0.05;

  // What is assumed until there are readings to judge by.
  private static final double FIRST_V = 0.003;
  private static final double FIRST_RATE = 0.002;

  private static final int REMEMBERED = 200;

  /** One reading counts as at most this many times the usual distance: it may be a transient. */
  private static final double WILD = 4;

  /** A normal distribution's sigma over its mean absolute value. */
  private static final double SIGMA_PER_MEAN = Math.sqrt(Math.PI / 2);

  private final double steadyA;
  private final Channel voltage;
  private final Channel current;
  private double lastStepS;
  private int readings = 1;

  public Jitter(double capacityAh) {
    steadyA = STEADY_RATE * capacityAh;
    voltage = new Channel(FIRST_V);
    current = new Channel(FIRST_RATE * capacityAh);
  }

  /** Takes the next reading. A step of zero says that it does not follow on from the last. */
  public void observe(double stepS, double voltageV, double currentA) {
    if (stepS > 0
        && lastStepS > 0
        && Math.abs(currentA - current.last) < steadyA
        && Math.abs(current.last - current.beforeLast) < steadyA) {
      double along = lastStepS / (lastStepS + stepS);
      double scale = SIGMA_PER_MEAN / Math.sqrt(2 * (1 - along * (1 - along)));
      readings = Math.min(REMEMBERED, readings + 1);
      double gain = 1.0 / readings;
      voltage.weigh(voltageV, along, scale, gain);
      current.weigh(currentA, along, scale, gain);
    }
    lastStepS = stepS;
    voltage.shift(voltageV);
    current.shift(currentA);
  }

  public double sigmaV() {
    return voltage.sigma;
  }

  public double sigmaA() {
    return current.sigma;
  }

  private static final class Channel {
    double sigma;
    double last;
    double beforeLast;
    private final double first;

    Channel(double first) {
      this.first = first;
      sigma = first;
    }

    void weigh(double next, double along, double scale, double gain) {
      double off = scale * Math.abs(last - beforeLast - along * (next - beforeLast));
      double most = WILD * sigma + first;
      sigma += gain * ((off < most ? off : most) - sigma);
    }

    void shift(double next) {
      beforeLast = last;
      last = next;
    }
  }
}
