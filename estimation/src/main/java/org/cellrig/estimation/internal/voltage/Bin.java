package org.cellrig.estimation.internal.voltage;

/**
 * Time averages over a short stretch of samples. The circuit is linear in all of them, so the mean
 * voltage obeys it however the current moved within the stretch.
 *
 * @param chargeAh net charge since the first sample
 * @param kineticV what the model's kinetics add to the drop across R0
 * @param fastA the current as the faster RC pair has filtered it
 * @param slowA the same for the slower pair
 * @param laggedA the current filtered over minutes, as diffusion does
 * @param lastingA the same over an hour
 * @param saturatedRate the C-rate c as c / (1 + |c|), since charge transfer is not linear in
 *     current
 * @param diffusionRate {@code laggedA} less the current, each as such a saturated C-rate
 * @param branch of the hysteresis loop, from -1 after a discharge to 1 after a charge
 * @param branchDoubt 1 while the branch is unknown, and 0 once charge has moved enough to set it
 * @param unsettledA how far the current has lately been from its own recent mean
 * @param temperatureC NaN where unknown
 * @param noiseV what the sensor's noise leaves in the mean voltage, and {@code noiseA} in the
 *     current
 */
public record Bin(
    double timeS,
    double chargeAh,
    double voltageV,
    double kineticV,
    double currentA,
    double fastA,
    double slowA,
    double laggedA,
    double lastingA,
    double saturatedRate,
    double diffusionRate,
    double branch,
    double branchDoubt,
    double unsettledA,
    double temperatureC,
    double noiseV,
    double noiseA) {}
