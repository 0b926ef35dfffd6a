package org.cellrig.drivers.simulated;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.tanh;

/** The rates at which one 5 Ah cell loses lithium, and active material on each electrode. */
final class Aging {
  private static final double YEAR_S = 365 * 86_400;
  private static final double FILM_PER_S = 0.045 / YEAR_S;
  private static final double FILM_PER_AH = 1.12e-5;
  private static final double PLATING_PER_AH_V = 0.006;
  private static final double NEGATIVE_PER_AH = 0.95e-5;
  private static final double POSITIVE_PER_AH = 0.55e-5;
  private static final double POSITIVE_PER_S = 0.006 / YEAR_S;

  /** The loss of lithium at which the film that holds it has halved its own growth. */
  private static final double SHIELDING_LOSS = 0.01;

  /** The film grows by Tafel's law in the graphite's potential, while there is lithium to take. */
  private static final Curve FILM_GROWTH =
      Curve.byFraction(
          x ->
              Math.max(0, Math.min(1, x / 0.02))
                  * (0.1 + 0.9 * exp(-15.6 * (Materials.NEGATIVE_V.at(x) - 0.092))));

  /** The negative electrode swells and shrinks most near empty. */
  private static final Curve SWELLING = Curve.byFraction(x -> 0.5 + 2 * exp(-Math.max(0, x) / 0.2));

  /** The positive electrode's surface breaks down above about 4.1 V against lithium. */
  private static final Curve OXIDATION =
      new Curve(0, 8, 400, volts -> (1 + tanh((volts - 4.1) / 0.1)) / 2);

  private final double filmPace;
  private final double negativePace;
  private final double positivePace;

  /**
   * How a cell was used for a short time.
   *
   * @param movedAh the charge that flowed in either direction
   * @param platingV how far charging holds the negative electrode below lithium's potential
   */
  record Use(
      double seconds, double movedAh, double chargeAh, double temperatureC, double platingV) {}

  /** The fractions lost of the lithium, and of each electrode's material. */
  record Loss(double lithium, double negative, double positive) {}

  /** Draws each mode's own pace. With {@code pace} 1 the median cell ages in real time. */
  Aging(double pace, Noise spread) {
    filmPace = pace * exp(0.10 * spread.next());
    negativePace = pace * exp(0.35 * spread.next());
    positivePace = pace * exp(0.35 * spread.next());
  }

  /**
   * What a cell loses to its film and by cracking, when the film holds {@code filmLoss} already.
   */
  Loss during(Use use, Electrodes now, double filmLoss) {
    double negative = now.negativeFraction(use.chargeAh());
    double positiveV = now.materials().positiveV().at(now.positiveFraction(use.chargeAh()));
    double oxidation = OXIDATION.at(positiveV);
    double rateC = use.movedAh() * (3600 / Cell.NOMINAL_AH) / use.seconds();
    double wearAh = use.movedAh() * now.materials().wear();
    double storedS = use.seconds() * Kinetics.STORAGE.at(use.temperatureC());
    // At rest the film shields itself, so it grows as the root of time. Cycling cracks it open.
    double exposed = SHIELDING_LOSS / (SHIELDING_LOSS + filmLoss);
    double crackedAh = wearAh * (1 + 2 * exposed) * Kinetics.SIDE_REACTIONS.at(use.temperatureC());
    // What the positive electrode gives off when it is full feeds the film as well.
    double exposedS = storedS * exposed * (1 + oxidation);
    double film =
        FILM_GROWTH.at(negative) * (FILM_PER_S * exposedS + FILM_PER_AH * crackedAh)
            + PLATING_PER_AH_V * use.movedAh() * use.platingV();
    // Particles crack under steep gradients: at high rates, and most in the cold.
    double strainedAh =
        wearAh * (1 + rateC * (0.5 + 0.25 * Kinetics.TRANSFER.at(use.temperatureC())));
    double positive =
        POSITIVE_PER_AH * strainedAh * (0.5 + 1.5 * oxidation)
            + POSITIVE_PER_S * storedS * oxidation;
    return new Loss(
        belowOne(filmPace * film),
        belowOne(negativePace * NEGATIVE_PER_AH * strainedAh * SWELLING.at(negative)),
        belowOne(positivePace * positive));
  }

  private static double belowOne(double loss) {
    return loss / (1 + loss);
  }
}
