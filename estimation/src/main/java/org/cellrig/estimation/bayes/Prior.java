package org.cellrig.estimation.bayes;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.Estimate.Value;
import org.cellrig.estimation.model.ErrorModel;
import org.jspecify.annotations.Nullable;

/** What is believed of SOC and SOH before any voltage, each as a row of narrow Gaussians. */
record Prior(List<Node> soc, List<Node> soh) {
  private static final double SOC_STEP = 0.025;
  private static final double SOH_STEP = 0.03;

  /** Neighbours this wide, for their spacing, add up to a level density. */
  private static final double WIDTH = 0.55;

  /** Most cells are retired here, so few that are met will be much older. */
  private static final double END_OF_LIFE = 0.8;

  private static final double TAIL = 0.02;
  private static final double EDGE = 0.02;
  private static final double OLDEST = 0.6;

  record Node(double mean, double sigma, double logWeight) {}

  /** Follows the guesses where there are any. */
  static Prior of(ErrorModel errors, @Nullable Value soc, @Nullable Value soh) {
    return new Prior(
        soc == null ? anySoc() : around(soc, SOC_STEP, -0.05, 1.05),
        soh == null ? likelySoh(errors) : around(soh, SOH_STEP, 0.3, 1.3));
  }

  private static List<Node> anySoc() {
    List<Node> nodes = new ArrayList<>();
    for (int k = 0; k <= Math.round(1 / SOC_STEP); k++) {
      nodes.add(new Node(k * SOC_STEP, WIDTH * SOC_STEP, 0));
    }
    return nodes;
  }

  /**
   * Level over twice the loss of capacity that was learned from, since cells go on aging after a
   * fit, but no further than the end of life. Below that is a tail.
   */
  private static List<Node> likelySoh(ErrorModel errors) {
    double low = Math.max(END_OF_LIFE, 1 - 2 * (1 - errors.sohLow()));
    double oldest = Math.min(OLDEST, errors.sohLow());
    List<Node> nodes = new ArrayList<>();
    for (int k = 0; 1 - k * SOH_STEP > oldest - SOH_STEP; k++) {
      double soh = 1 - k * SOH_STEP;
      double below = Math.max(0, low - soh) / EDGE;
      double weight = TAIL + Math.exp(-0.5 * below * below);
      nodes.add(new Node(soh, WIDTH * SOH_STEP, Math.log(weight)));
    }
    return nodes;
  }

  private static List<Node> around(Value guess, double step, double lowest, double highest) {
    double width = WIDTH * step;
    if (guess.sigma() <= 1.5 * width) {
      return List.of(new Node(guess.mean(), Math.max(1e-6, guess.sigma()), 0));
    }
    double variance = guess.sigma() * guess.sigma() - width * width;
    int reach = (int) Math.ceil(Math.min(1, 4 * guess.sigma()) / step);
    List<Node> nodes = new ArrayList<>();
    for (int k = -reach; k <= reach; k++) {
      double value = guess.mean() + k * step;
      if (k == 0 || (value >= lowest && value <= highest)) {
        nodes.add(new Node(value, width, -0.5 * k * step * k * step / variance));
      }
    }
    return nodes;
  }
}
