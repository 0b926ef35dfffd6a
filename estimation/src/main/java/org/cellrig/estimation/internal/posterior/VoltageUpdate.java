package org.cellrig.estimation.internal.posterior;

import static org.cellrig.estimation.internal.posterior.Hypothesis.CUT_OFF;
import static org.cellrig.estimation.internal.posterior.Hypothesis.ERRORS;
import static org.cellrig.estimation.internal.posterior.Hypothesis.GROWTH;
import static org.cellrig.estimation.internal.posterior.Hypothesis.MODES;
import static org.cellrig.estimation.internal.posterior.Hypothesis.PAST;
import static org.cellrig.estimation.internal.posterior.Hypothesis.SOC;
import static org.cellrig.estimation.internal.posterior.Hypothesis.SOH;

import org.cellrig.estimation.internal.voltage.Bin;
import org.cellrig.estimation.internal.voltage.ErrorSource;
import org.cellrig.estimation.internal.voltage.Novelty;
import org.cellrig.estimation.internal.voltage.Prediction;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ErrorModel;

/** Puts one bin's voltage to each hypothesis in turn. Reused. */
final class VoltageUpdate {
  private static final double HALF_NORMAL_MEAN = Math.sqrt(2 / Math.PI);

  // How much sooner than the model a cell may run empty, in SOC, under a tried and an untried load.
  private static final double TRIED_DEPLETION = 0.01;
  private static final double UNTRIED_DEPLETION = 0.3;

  private static final double KNEE_SOC = 0.04;
  private static final int KNEE_STEPS = 8;

  /** A load this little untried counts as one that was trained on. */
  private static final double TRIED = 0.5;

  /** How much fuller one charger leaves a cell than another. */
  private static final double FULL_SLACK = 0.03;

  /** A Gaussian error could take off all of the resistance, but no cell lacks over this share. */
  private static final double MOST_LACKING = 0.5;

  private static final double LACKING_SLACK = 0.2;

  private final Prediction prediction;
  private final Novelty novelty;
  private final UnseenLoad past;
  private final double capacityAh;
  private final double modeScale;
  private final double[] slopes;
  private final double[] scratch;
  private double noiseV2;
  private double fastV;
  private double kneeSoc = Double.NaN;
  private double contactSigma;
  private double resistanceSigma;

  VoltageUpdate(
      Prediction prediction,
      Novelty novelty,
      UnseenLoad past,
      ErrorModel errors,
      double capacityAh) {
    this.prediction = prediction;
    this.novelty = novelty;
    this.past = past;
    this.capacityAh = capacityAh;
    modeScale = errors.sigmas().getOrDefault(ErrorSource.MODES_KEY, 1.0);
    slopes = new double[Hypothesis.states(errors)];
    scratch = new double[slopes.length];
  }

  /**
   * Sizes the errors at one SOC and SOH for all hypotheses. Sized at each one's own, they would
   * favour whichever claims the smallest, which is always the youngest cell.
   */
  void size(Bin bin, double likelySoc, double likelySoh) {
    prediction.centre(bin, likelySoc, likelySoh);
    kneeSoc = kneeSoc(bin, likelySoh);
    prediction.at(bin, likelySoc, likelySoh);
    noiseV2 = 0;
    for (ErrorSource source : ErrorSource.ALL) {
      double effectV = novelty.sigma(source) * prediction.effectV(source, bin);
      if (source.ordinal() < ErrorSource.LASTING) {
        slopes[ERRORS + source.ordinal()] = effectV;
      } else {
        noiseV2 += effectV * effectV;
      }
    }
    // Under a load that capacity was measured at, the end of the discharge is empty by definition.
    int depletion = ERRORS + ErrorSource.DEPLETION.ordinal();
    double soonerSoc = TRIED_DEPLETION + UNTRIED_DEPLETION * novelty.untriedLoad();
    slopes[depletion] = Math.max(slopes[depletion], -soonerSoc * Math.abs(prediction.perSocV));
    Circuit circuit = prediction.circuit;
    double misreadV = (circuit.r0Ohm + circuit.r1Ohm) * bin.noiseA();
    noiseV2 += bin.noiseV() * bin.noiseV() + misreadV * misreadV;
    slopes[PAST] = circuit.r2Ohm * capacityAh;
    fastV = circuit.r1Ohm * capacityAh * past.fastDoubt(bin.timeS(), circuit.tau1S);
    contactSigma = novelty.sigma(ErrorSource.CONTACT);
    resistanceSigma = novelty.sigma(ErrorSource.RESISTANCE);
  }

  void apply(Bin bin, Hypothesis hypothesis, double freedom) {
    double[] mean = hypothesis.mean;
    Prediction at = prediction;
    at.at(bin, mean[SOC], mean[SOH]);
    slopes[SOC] = at.perSocV;
    slopes[SOH] = at.perSohV;
    slopes[CUT_OFF] = at.unseenAge * at.cutOffV;
    slopes[GROWTH] = at.unseenAge * at.growthV;
    if (at.unseenAge > 0) {
      slopes[SOC] += at.unseenAge * at.cutOffPerSoc * at.perSocV * mean[CUT_OFF];
      slopes[SOH] -= at.cutOffV * mean[CUT_OFF] + at.growthV * mean[GROWTH];
    }
    for (int mode = 0; mode < slopes.length - MODES; mode++) {
      double amount = mean[MODES + mode];
      slopes[MODES + mode] = modeScale * at.correction.modeV[mode];
      slopes[SOC] += modeScale * at.correction.modePerSocV[mode] * amount;
      slopes[SOH] +=
          at.unseenAge > 0 ? 0 : slopes[MODES + mode] * at.correction.modeGrowthPerSoh * amount;
    }
    // Diffusion can only add to the overpotential, so its error has the mean of a half-normal one.
    double sagV = HALF_NORMAL_MEAN * slopes[ERRORS + ErrorSource.COLD_DIFFUSION.ordinal()];
    double varianceV2 = hypothesis.steady ? noiseV2 : noiseV2 + fastV * fastV;
    hypothesis.update(bin.voltageV() - at.voltageV - sagV, slopes, varianceV2, freedom, scratch);
    if (!Double.isNaN(kneeSoc)) {
      hypothesis.observeSoc(kneeSoc, TRIED_DEPLETION + kneeSoc / 2, scratch);
    }
    doubtTheImpossible(hypothesis);
  }

  /**
   * The SOC that a voltage in the last knee of a discharge stands for, or NaN. Capacity is what a
   * cell gives down to there, so this holds however the rest of its curve has aged.
   */
  private double kneeSoc(Bin bin, double soh) {
    if (bin.currentA() >= 0 || novelty.untriedLoad() > TRIED) {
      return Double.NaN;
    }
    double found = Double.NaN;
    for (int step = KNEE_STEPS; step >= 0; step--) {
      double soc = KNEE_SOC * step / KNEE_STEPS;
      prediction.at(bin, soc, soh);
      if (bin.voltageV() > prediction.voltageV) {
        break;
      }
      found = soc;
    }
    return found;
  }

  /** The curve goes on past full, and a Gaussian resistance past zero, but a cell does neither. */
  private void doubtTheImpossible(Hypothesis hypothesis) {
    double overfull = Math.max(0, hypothesis.mean[SOC] - 1 - FULL_SLACK);
    double lacking =
        -hypothesis.error(ErrorSource.CONTACT) * contactSigma
            - hypothesis.error(ErrorSource.RESISTANCE) * resistanceSigma;
    double tooLittle = Math.max(0, lacking - MOST_LACKING) / LACKING_SLACK;
    hypothesis.logWeight -=
        0.5 * overfull * overfull / (hypothesis.covariance(SOC, SOC) + FULL_SLACK * FULL_SLACK)
            + 0.5 * tooLittle * tooLittle;
  }
}
