package org.cellrig.drivers.simulated;

import java.nio.ByteBuffer;
import java.util.function.DoubleUnaryOperator;

/**
 * The physics of one cell of {@link #NOMINAL_AH}. Other sizes are this cell with its current
 * scaled. At any instant it is a voltage source behind a resistance.
 */
final class Cell {
  static final double NOMINAL_AH = 5;

  /** Aging, the time constants and the air's temperature are brought up to date this often. */
  static final double TICK_S = 10;

  private static final double OHMIC_OHM = 0.016;
  private static final double FILM_OHM_PER_LOSS = 0.035;
  private static final double TRANSFER_OHM = 0.003;
  private static final double FAST_OHM = 0.006;
  private static final double SLOW_OHM = 0.009;
  private static final double FAST_TAU_S = 12;
  private static final double SLOW_TAU_S = 150;
  private static final double HYSTERESIS_V = 0.004;
  private static final double HYSTERESIS_AH = 0.1;
  private static final double HEAT_CAPACITY_J_PER_K = 75;
  private static final double COOLING_W_PER_K = 0.3;

  private final Electrodes fresh;
  private final double resistanceSpread;
  private final Aging aging;
  private final DoubleUnaryOperator airAtTime;

  private Electrodes electrodes;
  private double chargeAh;
  private double fastV;
  private double slowV;
  private double hysteresisV;
  private double temperatureC;
  private double airC;
  private double slowness;
  private double sinceTickS;
  private double movedSinceTickAh;

  // All that follows is derived from the state above.
  private double filmOhm;
  private double negativeLoad;
  private double positiveLoad;
  private double sourceV;
  private double r0Ohm;
  private double fastOhm;
  private double slowOhm;
  private double cachedStepS;
  private double fastDecay;
  private double slowDecay;

  /** Draws a new cell from the production spread. */
  Cell(Simulation simulation, Noise spread, DoubleUnaryOperator airAtTime, double timeS) {
    double size = 1 + 0.005 * spread.next();
    fresh =
        Electrodes.M50.times(
            size * (1 + 0.003 * spread.next()), size * (1 + 0.002 * spread.next()), size);
    resistanceSpread = 1 + 0.025 * spread.next();
    aging = new Aging(fresh, simulation.agingFactor() * (1 + 0.05 * spread.next()));
    this.airAtTime = airAtTime;
    electrodes = fresh;
    chargeAh = fresh.chargeAtSoc(simulation.initialSoc());
    airC = airAtTime.applyAsDouble(timeS);
    temperatureC = airC;
    slowness = Math.sqrt(Kinetics.TRANSFER.at(temperatureC));
    deriveFromAge();
    deriveFromState();
  }

  /** The terminal voltage if the current stopped this instant. */
  double sourceV() {
    return sourceV;
  }

  double r0Ohm() {
    return r0Ohm;
  }

  /** R0 at the present age, at another SOC and temperature. */
  double r0Ohm(double soc, double atC) {
    double atAh = electrodes.chargeAtSoc(soc);
    return seriesOhm(negativeSlowness(atAh, atC) + positiveSlowness(atAh, atC), atC);
  }

  double temperatureC() {
    return temperatureC;
  }

  double soc() {
    return electrodes.soc(chargeAh);
  }

  double capacityAh() {
    return electrodes.capacityAh();
  }

  double soh() {
    return electrodes.capacityAh() / fresh.capacityAh();
  }

  /** Passes a constant current for at most a tick, which ends at the time {@code endS}. */
  void pass(double currentA, double stepS, double endS) {
    if (stepS != cachedStepS) {
      cachedStepS = stepS;
      fastDecay = StrictMath.exp(-stepS / (FAST_TAU_S * slowness));
      slowDecay = StrictMath.exp(-stepS / (SLOW_TAU_S * slowness));
    }
    fastV = relax(fastV, currentA * fastOhm, fastDecay);
    slowV = relax(slowV, currentA * slowOhm, slowDecay);
    double stepAh = currentA * stepS * (1 / 3600.0);
    double movedAh = Math.abs(stepAh);
    chargeAh += stepAh;
    hysteresisV += (stepAh * HYSTERESIS_V - movedAh * hysteresisV) / (HYSTERESIS_AH + movedAh);
    double heatW = currentA * (currentA * r0Ohm + fastV + slowV);
    temperatureC +=
        (heatW - COOLING_W_PER_K * (temperatureC - airC))
            * (stepS / (HEAT_CAPACITY_J_PER_K + COOLING_W_PER_K * stepS / 2));
    movedSinceTickAh += movedAh;
    sinceTickS += stepS;
    if (sinceTickS >= TICK_S) {
      tick(endS);
    }
    deriveFromState();
  }

  void save(ByteBuffer out) {
    out.putDouble(electrodes.negativeAh()).putDouble(electrodes.positiveAh());
    out.putDouble(electrodes.lithiumAh()).putDouble(chargeAh);
    out.putDouble(fastV).putDouble(slowV).putDouble(hysteresisV);
    out.putDouble(temperatureC).putDouble(airC).putDouble(slowness);
    out.putDouble(sinceTickS).putDouble(movedSinceTickAh);
  }

  void restore(ByteBuffer in) {
    electrodes = new Electrodes(in.getDouble(), in.getDouble(), in.getDouble());
    chargeAh = in.getDouble();
    fastV = in.getDouble();
    slowV = in.getDouble();
    hysteresisV = in.getDouble();
    temperatureC = in.getDouble();
    airC = in.getDouble();
    slowness = in.getDouble();
    sinceTickS = in.getDouble();
    movedSinceTickAh = in.getDouble();
    cachedStepS = 0;
    deriveFromAge();
    deriveFromState();
  }

  private static double relax(double nowV, double targetV, double decay) {
    double gapV = (nowV - targetV) * decay;
    // A long rest would otherwise end in subnormal numbers, which are a hundred times slower.
    return Math.abs(gapV) < 1e-15 ? targetV : targetV + gapV;
  }

  private void tick(double timeS) {
    Electrodes aged = aging.after(electrodes, chargeAh, temperatureC, movedSinceTickAh, sinceTickS);
    // The film takes its lithium from the negative electrode.
    chargeAh -= electrodes.lithiumAh() - aged.lithiumAh();
    electrodes = aged;
    airC = airAtTime.applyAsDouble(timeS);
    double slownessNow = Math.sqrt(Kinetics.TRANSFER.at(temperatureC));
    if (Math.abs(slownessNow - slowness) > 0.005 * slowness) {
      slowness = slownessNow;
      cachedStepS = 0;
    }
    sinceTickS = 0;
    movedSinceTickAh = 0;
    deriveFromAge();
  }

  private void deriveFromAge() {
    filmOhm = FILM_OHM_PER_LOSS * aging.lost(electrodes);
    negativeLoad = resistanceSpread * fresh.negativeAh() / electrodes.negativeAh();
    positiveLoad = resistanceSpread * fresh.positiveAh() / electrodes.positiveAh();
  }

  private void deriveFromState() {
    double negative = negativeSlowness(chargeAh, temperatureC);
    double positive = positiveSlowness(chargeAh, temperatureC);
    r0Ohm = seriesOhm(negative + positive, temperatureC);
    fastOhm = FAST_OHM * negative;
    slowOhm = SLOW_OHM * positive;
    sourceV = electrodes.openCircuitV(chargeAh) + hysteresisV + fastV + slowV;
  }

  private double seriesOhm(double electrodeSlowness, double atC) {
    return (OHMIC_OHM * resistanceSpread + filmOhm) * Kinetics.OHMIC.at(atC)
        + TRANSFER_OHM * electrodeSlowness;
  }

  private double negativeSlowness(double atAh, double atC) {
    return negativeLoad
        * Kinetics.BY_FRACTION.at(electrodes.negativeFraction(atAh))
        * Kinetics.TRANSFER.at(atC);
  }

  private double positiveSlowness(double atAh, double atC) {
    return positiveLoad
        * Kinetics.BY_FRACTION.at(electrodes.positiveFraction(atAh))
        * Kinetics.TRANSFER.at(atC);
  }
}
