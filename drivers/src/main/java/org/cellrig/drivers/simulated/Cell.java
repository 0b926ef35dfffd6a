package org.cellrig.drivers.simulated;

import java.nio.ByteBuffer;
import java.util.function.DoubleUnaryOperator;

/**
 * The physics of one cell of {@link #NOMINAL_AH}: a single-particle model with an electrolyte.
 * Other sizes are this cell with its current scaled. At any instant it is a voltage source behind a
 * resistance.
 */
final class Cell {
  static final double NOMINAL_AH = 5;

  /** Aging, the time constants and the air's temperature are brought up to date this often. */
  private static final double TICK_S = 10;

  /** The most aging that one step at rest may stand for. */
  private static final double LONGEST_STORAGE_STEP_S = 6 * 3600;

  private static final double OHMIC_OHM = 0.016;
  private static final double FILM_OHM_PER_LOSS = 0.05;
  private static final double TRANSFER_OHM = 0.003;
  private static final double INTERFACE_OHM = 0.004;
  private static final double INTERFACE_TAU_S = 6;
  private static final double ELECTROLYTE_OHM = 0.009;
  private static final double ELECTROLYTE_TAU_S = 25;
  private static final double HYSTERESIS_AH = 0.1;
  private static final double RELEASE_1_HYSTERESIS_V = 0.004;
  private static final double HEAT_CAPACITY_J_PER_K = 75;
  private static final double COOLING_W_PER_K = 0.3;

  private final Materials materials;
  private final Electrodes fresh;
  private final double resistanceSpread;
  private final double filmSpread;
  private final double agingFactor;
  private final Aging aging;
  private final DoubleUnaryOperator airAtTime;

  private final Particle negativeParticle = new Particle(Materials.NEGATIVE_DIFFUSION_S);
  private final Particle positiveParticle;
  private final Lag interfaceV = new Lag(INTERFACE_TAU_S);
  private final Lag electrolyteV = new Lag(ELECTROLYTE_TAU_S);
  private Electrodes electrodes;
  private double filmLoss;
  private double chargeAh;

  /** From -1 after a discharge to 1 after a charge. */
  private double hysteresis;

  private double temperatureC;
  private double airC;

  /** How much slower than at 25 degC lithium diffuses. */
  private double slowness;

  private double sinceTickS;
  private double movedSinceTickAh;

  // All that follows is derived from the state above.
  private double ohmicOhm;
  private double perNegativeAh;
  private double perPositiveAh;
  private double negativeLoad;
  private double positiveLoad;
  private double negativeSlowness;
  private double negativeV;
  private double sourceV;
  private double r0Ohm;
  private double cachedStepS;
  private double warmingKPerW;

  /** Draws a new cell from the production spread. It is in no state until it is filled. */
  Cell(Chemistry chemistry, double agingFactor, Noise spread, DoubleUnaryOperator airAtTime) {
    double size = 1 + 0.005 * spread.next();
    fresh =
        Electrodes.of(chemistry)
            .times(size * (1 + 0.003 * spread.next()), size * (1 + 0.002 * spread.next()), size);
    materials = fresh.materials();
    resistanceSpread = materials.resistance() * (1 + 0.025 * spread.next());
    // A branch, so that a cell saved by release 1.0 keeps its size and its channel's offsets.
    Noise agingSpread = spread.branch();
    aging = new Aging(agingFactor, agingSpread);
    filmSpread = StrictMath.exp(0.15 * agingSpread.next());
    positiveParticle = new Particle(materials.positiveDiffusionS());
    this.agingFactor = agingFactor;
    this.airAtTime = airAtTime;
    electrodes = fresh;
  }

  /** Makes it a rested cell at this SOC, as warm as the air is at that time. */
  void fill(double soc, double timeS) {
    chargeAh = fresh.chargeAtSoc(soc);
    airC = airAtTime.applyAsDouble(timeS);
    temperatureC = airC;
    slowness = Kinetics.DIFFUSION.at(temperatureC);
    deriveAll();
  }

  Chemistry chemistry() {
    return materials.chemistry();
  }

  /** The terminal voltage if the current stopped this instant. */
  double sourceV() {
    return sourceV;
  }

  double r0Ohm() {
    return r0Ohm;
  }

  /** R0 at the present age, rested at another SOC and temperature. */
  double r0Ohm(double soc, double atC) {
    double atAh = electrodes.chargeAtSoc(soc);
    double load =
        negativeLoad * Kinetics.BY_FRACTION.at(electrodes.negativeFraction(atAh))
            + positiveLoad * Kinetics.BY_FRACTION.at(electrodes.positiveFraction(atAh));
    return ohmicOhm * Kinetics.OHMIC.at(atC) + TRANSFER_OHM * load * Kinetics.TRANSFER.at(atC);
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

  /** The three degradation modes. Lithium that was lost with active material counts as lost. */
  Aging.Loss lostSinceNew() {
    return new Aging.Loss(
        1 - electrodes.lithiumAh() / fresh.lithiumAh(),
        1 - electrodes.negativeAh() / fresh.negativeAh(),
        1 - electrodes.positiveAh() / fresh.positiveAh());
  }

  /**
   * The longest step without current towards the time {@code untilS}. The lags are exact for any
   * step, so only a changing temperature and the pace of aging limit it.
   */
  double longestRestS(double untilS) {
    boolean steady =
        Math.abs(temperatureC - airC) < 0.01
            && movedSinceTickAh == 0
            && Math.abs(airAtTime.applyAsDouble(untilS) - airC) < 0.01;
    return steady ? Math.max(TICK_S, LONGEST_STORAGE_STEP_S / Math.max(1, agingFactor)) : TICK_S;
  }

  /** Passes a constant current for a step that ends at the time {@code endS}. */
  void pass(double currentA, double stepS, double endS) {
    if (stepS != cachedStepS) {
      stepBy(stepS);
    }
    double pushA = currentA * slowness;
    negativeParticle.pass(pushA);
    positiveParticle.pass(pushA);
    electrolyteV.approach(pushA * ELECTROLYTE_OHM * resistanceSpread);
    interfaceV.approach(Kinetics.overpotentialV(currentA * INTERFACE_OHM * negativeSlowness));
    double stepAh = currentA * stepS * (1 / 3600.0);
    double movedAh = Math.abs(stepAh);
    chargeAh += stepAh;
    hysteresis += (stepAh - movedAh * hysteresis) / (HYSTERESIS_AH + movedAh);
    double heatW = currentA * (currentA * r0Ohm + interfaceV.value() + electrolyteV.value());
    temperatureC += (heatW - COOLING_W_PER_K * (temperatureC - airC)) * warmingKPerW;
    movedSinceTickAh += movedAh;
    sinceTickS += stepS;
    if (sinceTickS >= TICK_S) {
      age(currentA);
      followTemperature(endS);
    }
    deriveFromState();
  }

  void save(ByteBuffer out) {
    out.putDouble(electrodes.negativeAh()).putDouble(electrodes.positiveAh());
    out.putDouble(electrodes.lithiumAh()).putDouble(chargeAh);
    out.putDouble(interfaceV.value()).putDouble(electrolyteV.value()).putDouble(hysteresis);
    out.putDouble(temperatureC).putDouble(airC).putDouble(slowness);
    out.putDouble(sinceTickS).putDouble(movedSinceTickAh).putDouble(filmLoss);
    negativeParticle.save(out);
    positiveParticle.save(out);
  }

  void restore(ByteBuffer in) {
    readCommonFields(in);
    filmLoss = in.getDouble();
    negativeParticle.restore(in);
    positiveParticle.restore(in);
    deriveAll();
  }

  /** Release 1.0 had two RC voltages where the lags are, and all lost lithium was in the film. */
  void restoreRelease1(ByteBuffer in) {
    readCommonFields(in);
    hysteresis /= RELEASE_1_HYSTERESIS_V;
    filmLoss = lostSinceNew().lithium();
    slowness = Kinetics.DIFFUSION.at(temperatureC);
    deriveAll();
  }

  private void readCommonFields(ByteBuffer in) {
    electrodes = new Electrodes(materials, in.getDouble(), in.getDouble(), in.getDouble());
    chargeAh = in.getDouble();
    interfaceV.set(in.getDouble());
    electrolyteV.set(in.getDouble());
    hysteresis = in.getDouble();
    temperatureC = in.getDouble();
    airC = in.getDouble();
    slowness = in.getDouble();
    sinceTickS = in.getDouble();
    movedSinceTickAh = in.getDouble();
  }

  private void stepBy(double stepS) {
    cachedStepS = stepS;
    double warmStepS = stepS / slowness;
    negativeParticle.stepBy(warmStepS);
    positiveParticle.stepBy(warmStepS);
    interfaceV.stepBy(warmStepS);
    electrolyteV.stepBy(warmStepS);
    warmingKPerW =
        -StrictMath.expm1(-stepS * COOLING_W_PER_K / HEAT_CAPACITY_J_PER_K) / COOLING_W_PER_K;
  }

  private void age(double currentA) {
    // Lithium plates first beside the separator, where half the electrolyte's drop adds to the
    // rest.
    double transferV = interfaceV.value() + currentA * TRANSFER_OHM * negativeSlowness;
    double loadedV = negativeV - transferV - electrolyteV.value() / 2;
    double platingV = currentA > 0 ? Math.max(0, -loadedV) : 0;
    Aging.Use use = new Aging.Use(sinceTickS, movedSinceTickAh, chargeAh, temperatureC, platingV);
    Aging.Loss loss = aging.during(use, electrodes, filmLoss);
    // The film takes its lithium from the negative electrode, and lost material takes its own.
    double filmAh = Math.min(loss.lithium() * electrodes.lithiumAh(), Math.max(0, chargeAh));
    double fromNegativeAh = filmAh + loss.negative() * (chargeAh - filmAh);
    double fromPositiveAh = loss.positive() * (electrodes.lithiumAh() - chargeAh);
    electrodes =
        new Electrodes(
            materials,
            electrodes.negativeAh() * (1 - loss.negative()),
            electrodes.positiveAh() * (1 - loss.positive()),
            electrodes.lithiumAh() - fromNegativeAh - fromPositiveAh);
    chargeAh -= fromNegativeAh;
    filmLoss += filmAh / fresh.lithiumAh();
    sinceTickS = 0;
    movedSinceTickAh = 0;
    deriveFromAge();
  }

  private void followTemperature(double timeS) {
    airC = airAtTime.applyAsDouble(timeS);
    double slownessNow = Kinetics.DIFFUSION.at(temperatureC);
    if (Math.abs(slownessNow - slowness) > 0.005 * slowness) {
      slowness = slownessNow;
      cachedStepS = 0;
    }
  }

  private void deriveAll() {
    cachedStepS = 0;
    deriveFromAge();
    deriveFromState();
  }

  private void deriveFromAge() {
    ohmicOhm = OHMIC_OHM * resistanceSpread + FILM_OHM_PER_LOSS * filmSpread * filmLoss;
    perNegativeAh = 1 / electrodes.negativeAh();
    perPositiveAh = 1 / electrodes.positiveAh();
    negativeLoad = resistanceSpread * fresh.negativeAh() * perNegativeAh;
    positiveLoad = resistanceSpread * fresh.positiveAh() * perPositiveAh;
  }

  /** Voltage and kinetics go by the lithium at the particles' surface. */
  private void deriveFromState() {
    double negative = (chargeAh + negativeParticle.leadAh()) * perNegativeAh;
    double positive =
        (electrodes.lithiumAh() - chargeAh - positiveParticle.leadAh()) * perPositiveAh;
    double cold = Kinetics.TRANSFER.at(temperatureC);
    negativeSlowness = negativeLoad * Kinetics.BY_FRACTION.at(negative) * cold;
    double positiveSlowness = positiveLoad * Kinetics.BY_FRACTION.at(positive) * cold;
    r0Ohm =
        ohmicOhm * Kinetics.OHMIC.at(temperatureC)
            + TRANSFER_OHM * (negativeSlowness + positiveSlowness);
    negativeV = Materials.NEGATIVE_V.at(negative);
    sourceV =
        materials.positiveV().at(positive)
            - negativeV
            + hysteresis * materials.hysteresisV().at(negative)
            + interfaceV.value()
            + electrolyteV.value();
  }
}
