package org.cellrig.drivers.simulated;

/** The rates at which a 5 Ah cell loses lithium and active material. */
final class Aging {
  private static final double LITHIUM_PER_AH = 1.0e-5;
  private static final double LITHIUM_PER_S = 0.012 / (365 * 86_400);
  private static final double NEGATIVE_PER_AH = 0.70e-5;
  private static final double POSITIVE_PER_AH = 0.42e-5;

  /** The loss of lithium at which the film that holds it has halved the early excess in rate. */
  private static final double FILM_LOSS = 0.03;

  private final Electrodes fresh;
  private final double pace;

  /** With {@code pace} 1 this is an average cell in real time. */
  Aging(Electrodes fresh, double pace) {
    this.fresh = fresh;
    this.pace = pace;
  }

  /** The electrodes after a short interval in which {@code movedAh} flowed in either direction. */
  Electrodes after(
      Electrodes now, double chargeAh, double temperatureC, double movedAh, double seconds) {
    double rateC = movedAh * 3600 / seconds / Cell.NOMINAL_AH;
    double heat = Kinetics.SIDE_REACTIONS.at(temperatureC);
    double cold = Kinetics.TRANSFER.at(temperatureC);
    // The film grows on lithiated graphite, and ever more slowly as it thickens.
    double film =
        2 * Math.max(0, now.negativeFraction(chargeAh)) * (1 + FILM_LOSS / (FILM_LOSS + lost(now)));
    // Heat feeds the side reactions; a high rate in the cold plates lithium and cracks particles.
    double strain = 0.25 * rateC * cold;
    double lithium =
        film * (LITHIUM_PER_S * seconds * heat + LITHIUM_PER_AH * movedAh * (heat + strain));
    double cracking = movedAh * (1 + 0.5 * rateC + strain);
    return now.times(
        kept(NEGATIVE_PER_AH * cracking), kept(POSITIVE_PER_AH * cracking), kept(lithium));
  }

  /** The fraction of the lithium that is now bound in the film. */
  double lost(Electrodes now) {
    return 1 - now.lithiumAh() / fresh.lithiumAh();
  }

  private double kept(double loss) {
    return 1 / (1 + pace * loss);
  }
}
