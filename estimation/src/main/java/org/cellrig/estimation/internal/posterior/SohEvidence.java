package org.cellrig.estimation.internal.posterior;

import java.util.List;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.model.ErrorModel.Trust;

/**
 * What the voltages alone say of SOH, on a grid, beside what was believed before them. The two are
 * combined as a power posterior: a model that is known to be imperfect gets only so much say.
 */
public final class SohEvidence {
  private static final double LOWEST = 0.2;
  private static final double STEP = 0.005;
  private static final int NODES = 261;

  private static final double LEAST_MASS = 1e-7;

  /** A Gaussian counts as zero beyond this many sigmas. */
  private static final double REACH = 5;

  private final double[] prior;

  /** Scaled so that its mean under the prior is one. */
  private final double[] likelihood = new double[NODES];

  /**
   * @param seeded the density that the hypotheses started from
   */
  SohEvidence(List<Hypothesis> hypotheses, double freedom, double[] seeded, double[] prior) {
    this.prior = prior;
    for (Hypothesis hypothesis : hypotheses) {
      double variance =
          hypothesis.widening(freedom) * hypothesis.covariance(Hypothesis.SOH, Hypothesis.SOH);
      addNormal(
          likelihood,
          hypothesis.mean[Hypothesis.SOH],
          Math.sqrt(Math.max(0, variance)),
          Math.exp(hypothesis.logWeight));
    }
    double total = 0;
    for (int k = 0; k < NODES; k++) {
      likelihood[k] /= seeded[k];
      total += likelihood[k] * prior[k];
    }
    for (int k = 0; k < NODES; k++) {
      likelihood[k] /= total;
    }
  }

  /** The mass at each node of some Gaussians, which sums to one and is nowhere zero. */
  static double[] density(List<Prior.Node> nodes, double addedVariance) {
    double[] density = new double[NODES];
    double total = nodes.stream().mapToDouble(node -> Math.exp(node.logWeight())).sum();
    for (Prior.Node node : nodes) {
      double sigma = Math.sqrt(node.sigma() * node.sigma() + addedVariance);
      addNormal(density, node.mean(), sigma, Math.exp(node.logWeight()) / total);
    }
    for (int k = 0; k < NODES; k++) {
      density[k] += LEAST_MASS;
    }
    return density;
  }

  private static void addNormal(double[] density, double mean, double sigma, double weight) {
    double width = Math.max(0.6 * STEP, sigma);
    double centre = Math.max(LOWEST, Math.min(soh(NODES - 1), mean));
    int from = Math.max(0, (int) ((centre - REACH * width - LOWEST) / STEP));
    int to = (int) Math.min(NODES - 1, 1 + (centre + REACH * width - LOWEST) / STEP);
    double height = weight * STEP / (width * Math.sqrt(2 * Math.PI));
    for (int k = from; k <= to; k++) {
      double z = (soh(k) - centre) / width;
      density[k] += height * Math.exp(-0.5 * z * z);
    }
  }

  private static double soh(int node) {
    return LOWEST + node * STEP;
  }

  /** The posterior's mean and spread. */
  public Estimate.Value posterior(Trust trust) {
    double total = 0;
    double sum = 0;
    double squares = 0;
    double unsupported = Math.pow(trust.doubt(), trust.power());
    for (int k = 0; k < NODES; k++) {
      double weight =
          prior[k]
              * (likelihood[k] == 0
                  ? unsupported
                  : Math.pow(likelihood[k] + trust.doubt(), trust.power()));
      total += weight;
      sum += weight * soh(k);
      squares += weight * soh(k) * soh(k);
    }
    double mean = sum / total;
    return new Estimate.Value(mean, Math.sqrt(Math.max(0, squares / total - mean * mean)));
  }
}
