package org.cellrig.drivers.simulated;

/** Seeded random numbers whose whole state is one number, so that it can be saved. */
final class Noise {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final double SUM_MEAN = 2 * 65_535.0;
  private static final double PER_SUM_SIGMA = Math.sqrt(3) / 65_536;

  private long state;

  Noise(long state) {
    this.state = state;
  }

  /** A stream that depends on nothing but the seed and the name. */
  static Noise of(long seed, String name) {
    long state = mix(seed + GOLDEN_RATIO);
    for (int i = 0; i < name.length(); i++) {
      state = mix(state + name.charAt(i));
    }
    return new Noise(state);
  }

  long state() {
    return state;
  }

  /** Another stream, which takes the place of one number of this one. */
  Noise branch() {
    state += GOLDEN_RATIO;
    return new Noise(mix(state));
  }

  /** The sum of four uniform numbers: close to a standard normal one, and never beyond 3.5. */
  double next() {
    state += GOLDEN_RATIO;
    long bits = mix(state);
    long sum =
        (bits & 0xFFFF) + ((bits >>> 16) & 0xFFFF) + ((bits >>> 32) & 0xFFFF) + (bits >>> 48);
    return (sum - SUM_MEAN) * PER_SUM_SIGMA;
  }

  /** SplitMix64's output function. */
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
