package org.cellrig.drivers.simulated;

import java.nio.ByteBuffer;

/**
 * Diffusion in an electrode's spherical particles, by the third-order Pade approximation of Fick's
 * law. Under a steady current the surface leads the bulk by the charge of a fifteenth of the
 * diffusion time.
 */
final class Particle {
  private static final double SLOW_SHARE = 0.534;

  private final double leadAhPerA;
  private final Lag slowAh;
  private final Lag fastAh;

  Particle(double diffusionS) {
    leadAhPerA = diffusionS / 15 / 3600;
    slowAh = new Lag(diffusionS / 20.57);
    fastAh = new Lag(diffusionS / 168.4);
  }

  void stepBy(double stepS) {
    slowAh.stepBy(stepS);
    fastAh.stepBy(stepS);
  }

  void pass(double currentA) {
    slowAh.approach(currentA * leadAhPerA * SLOW_SHARE);
    fastAh.approach(currentA * leadAhPerA * (1 - SLOW_SHARE));
  }

  /** How much more charged the surface is than the bulk. */
  double leadAh() {
    return slowAh.value() + fastAh.value();
  }

  void save(ByteBuffer out) {
    out.putDouble(slowAh.value()).putDouble(fastAh.value());
  }

  void restore(ByteBuffer in) {
    slowAh.set(in.getDouble());
    fastAh.set(in.getDouble());
  }
}
