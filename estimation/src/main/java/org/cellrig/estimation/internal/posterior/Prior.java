package org.cellrig.estimation.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellrig.estimation.Estimate.Value;
import org.cellrig.estimation.model.ErrorModel;
import org.jspecify.annotations.Nullable;

/**
 * What is believed of SOC and SOH before any voltage, each as a sum of Gaussians.
 *
 * @param soh narrow ones, evenly spaced, to start hypotheses from
 * @param expectedSoh the belief itself, which may be sharper than that spacing
 * @param leastSohSigma for a partial cycle, in which an age that was never trained on can pass for
 *     a younger one
 */
public record Prior(List<Node> soc, List<Node> soh, List<Node> expectedSoh, double leastSohSigma) {
  /** Most cells are retired here, so few that are met will be much older. */
  public static final double END_OF_LIFE = 0.8;

  private static final double SOC_STEP = 0.025;
  private static final double SOH_STEP = 0.03;

  /** Neighbours this wide, for their spacing, add up to a level density. */
  private static final double WIDTH = 0.55;

  private static final double TAIL = 0.02;
  private static final double EDGE = 0.02;
  private static final double OLDEST = 0.6;

  /** Training checkups that spread less than this have shown nothing of how cells age. */
  private static final double LEAST_SPREAD = 0.01;

  /** A kernel's width over the checkups' spread: Silverman's rule for about a hundred. */
  private static final double BANDWIDTH = 0.35;

  /** The odds on a cell that has gone on aging a little since the training cells were measured. */
  private static final double OLDER_ODDS = 0.05;

  /** The odds on any age at all, and what they gain if every training checkup was past its life. */
  private static final double ANY_AGE_ODDS = 0.01;

  private static final double RETIRED_ODDS = 0.1;

  /** The end of life stays within this many sigmas of the oldest training cell. */
  private static final double UNSEEN_SIGMAS = 4;

  /** The odds that a first guess of SOH is simply wrong. */
  private static final double WRONG_GUESS_ODDS = 3e-4;

  /** Where the density is under this share of its peak, fewer and wider nodes will do. */
  private static final double THIN = 0.03;

  private static final Value ANY_AGE = new Value(0.8, 0.12);

  record Node(double mean, double sigma, double logWeight) {}

  /** Follows the guesses where there are any. */
  public static Prior of(ErrorModel errors, @Nullable Value soc, @Nullable Value soh) {
    List<Node> socs = soc == null ? anySoc() : around(soc, SOC_STEP, -0.05, 1.05);
    if (soh != null) {
      List<Node> guess = new ArrayList<>(around(soh, SOH_STEP, 0.3, 1.3));
      double total = guess.stream().mapToDouble(node -> Math.exp(node.logWeight)).sum();
      guess.addAll(spaced(List.of(anyAge(total * WRONG_GUESS_ODDS)), errors));
      return new Prior(socs, guess, guess, 0);
    }
    double unseen = Math.max(0, errors.sohLow() - END_OF_LIFE) / UNSEEN_SIGMAS;
    double[] working =
        errors.population().sohs().stream()
            .mapToDouble(it -> it)
            .filter(it -> it >= END_OF_LIFE)
            .toArray();
    double mean = Arrays.stream(working).average().orElse(1);
    double spread =
        Math.sqrt(Arrays.stream(working).map(it -> (it - mean) * (it - mean)).average().orElse(0));
    if (spread < LEAST_SPREAD) {
      List<Node> level = levelSoh(errors);
      return new Prior(socs, level, level, unseen);
    }
    List<Node> expected = new ArrayList<>();
    for (double at : working) {
      expected.add(
          new Node(at, Math.max(LEAST_SPREAD, BANDWIDTH * spread), -Math.log(working.length)));
    }
    double retired = 1 - working.length / (double) errors.population().sohs().size();
    expected.add(new Node(mean - spread, 2 * spread + LEAST_SPREAD, Math.log(OLDER_ODDS)));
    expected.add(anyAge(ANY_AGE_ODDS + RETIRED_ODDS * retired));
    return new Prior(socs, spaced(expected, errors), expected, unseen);
  }

  private static Node anyAge(double odds) {
    return new Node(ANY_AGE.mean(), ANY_AGE.sigma(), Math.log(odds));
  }

  /** Nodes from just above new to the oldest that is likely, each with this belief's mass there. */
  private static List<Node> spaced(List<Node> belief, ErrorModel errors) {
    List<Node> nodes = new ArrayList<>();
    double step = SOH_STEP;
    double peak = 0;
    for (double soh = 1 + step; soh > Math.min(OLDEST, errors.sohLow()) - step; soh -= step) {
      double density = 0;
      for (Node node : belief) {
        double width = Math.hypot(node.sigma, SOH_STEP / 3);
        density += Math.exp(node.logWeight - 0.5 * Math.pow((soh - node.mean) / width, 2)) / width;
      }
      peak = Math.max(peak, density);
      step = density < THIN * peak ? 1.7 * SOH_STEP : step;
      nodes.add(new Node(soh, WIDTH * step, Math.log(density * step / Math.sqrt(2 * Math.PI))));
    }
    return nodes;
  }

  /** The same with a quarter of the nodes, for hypotheses that could not be told apart finely. */
  Prior coarse() {
    return new Prior(paired(soc), paired(soh), expectedSoh, leastSohSigma);
  }

  private static List<Node> paired(List<Node> nodes) {
    List<Node> pairs = new ArrayList<>();
    for (int k = 0; k < nodes.size(); k += 2) {
      Node a = nodes.get(k);
      Node b = k + 1 < nodes.size() ? nodes.get(k + 1) : null;
      if (b == null || Math.abs(a.mean - b.mean) > 2 * (a.sigma + b.sigma)) {
        pairs.add(a);
        if (b != null) {
          pairs.add(b);
        }
      } else {
        double ratio = Math.exp(b.logWeight - a.logWeight);
        double share = ratio / (1 + ratio);
        pairs.add(
            new Node(
                a.mean + share * (b.mean - a.mean),
                a.sigma + b.sigma,
                a.logWeight + Math.log1p(ratio)));
      }
    }
    return pairs;
  }

  /** The mean of the belief in SOH. */
  double likelySoh() {
    return soh.stream().mapToDouble(node -> node.mean * Math.exp(node.logWeight)).sum()
        / soh.stream().mapToDouble(node -> Math.exp(node.logWeight)).sum();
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
  private static List<Node> levelSoh(ErrorModel errors) {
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
