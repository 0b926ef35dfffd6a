package org.cellrig.estimation.relax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.model.CellModel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * SOC and SOH from all the rests of one charge at once. Two rests give eq. 18 as many equations as
 * unknowns, so any error of the model becomes one of SOH. More rests trace the curve's shape, and
 * the model's error can be allowed for: it is a Gaussian process in SOC, and the fit is by
 * generalised least squares at each SOH of a grid.
 */
final class RestSeries {
  private static final int FEWEST_RESTS = 3;
  private static final int MOST_RESTS = 12;

  private static final double LOWEST_SOH = 0.6;
  private static final double HIGHEST_SOH = 1.08;
  private static final int GRID_STEPS = 32;

  // The first guess is level from new to the end of life, and falls off by these sigmas beyond.
  private static final double END_OF_LIFE = 0.8;
  private static final double ABOVE_NEW = 0.01;
  private static final double BELOW_OLDEST = 0.05;

  /** An answer less certain than this says no more than the first guess. */
  private static final double LARGEST_SOH_SIGMA = 0.06;

  /** Aging stretches a curve as a whole, so its error changes over this much SOC. */
  private static final double SMOOTH_SOC = 0.3;

  /** The share of the lost capacity that lies where the rests do not reach, and so stays unsure. */
  private static final double HIDDEN_LOSS = 0.12;

  /** Of the model's error in OCV, the share that does not carry over from one rest to the next. */
  private static final double ROUGH_SHARE = 0.15;

  /** The share of the RC voltage by which three points miss the OCV, differently at each rest. */
  private static final double MISSED_SHARE = 0.04;

  /** The share of the RC voltage that may relax too slowly for a short rest to show. */
  private static final double UNSEEN_SHARE = 0.16;

  /** New cells differ by as much as cells do that have lost this much of their capacity. */
  private static final double SPREAD_WHEN_NEW = 0.03;

  /** Without this bound, any poor fit would be taken for a sign of great age. */
  private static final double MOST_GROWTH = 1.7;

  /** Student's t, since the size of a cell's departure from the model is itself uncertain. */
  private static final double FREEDOM = 4;

  /** Rests that miss the best curve by this many sigmas, on average, are not of such a cell. */
  private static final double LARGEST_MISFIT = 4;

  private final ChargeCurve curve;
  private final List<Rest> rests;
  private final double ocvSigmaV;
  private final double oldestSoh;
  private final double usualLoss;
  private final double[] ocvV;
  private final double[] before;

  /** The best SOC at one SOH, and how well the two explain the rests. */
  private record Fit(double soc, double socSigma, double soh, double misfit, double logWeight) {}

  private RestSeries(CellModel model, double ocvSigmaV, List<RestSolver.Site> sites) {
    this.ocvSigmaV = ocvSigmaV;
    curve = sites.get(sites.size() - 1).curve();
    rests = sites.stream().map(RestSolver.Site::rest).toList();
    oldestSoh = Math.min(END_OF_LIFE, model.errors().sohLow());
    usualLoss = Math.hypot((1 - model.errors().sohLow()) / Math.sqrt(3), SPREAD_WHEN_NEW);
    Rest last = rests.get(rests.size() - 1);
    before = rests.stream().mapToDouble(last::since).toArray();
    ocvV =
        sites.stream()
            .mapToDouble(site -> site.rest().ocvV() - site.rest().slowPairBiasV(site.circuit()))
            .toArray();
  }

  /**
   * The answer at the last of the rests, or a refusal.
   *
   * @param leastSpan the charge that the rests must cover, in capacities when new
   */
  static Estimate solve(
      CellModel model, double ocvSigmaV, List<RestSolver.Site> sites, double leastSpan) {
    List<RestSolver.Site> usable = sites.stream().filter(RestSolver.Site::inMidRange).toList();
    int count = Math.min(MOST_RESTS, usable.size());
    if (count < FEWEST_RESTS
        || !sites.get(sites.size() - 1).inMidRange()
        || usable.get(usable.size() - 1).rest().since(usable.get(0).rest()) < leastSpan) {
      return Estimate.decline("too few rests lay between nearly empty and nearly full");
    }
    List<RestSolver.Site> evenly =
        IntStream.range(0, count)
            .mapToObj(k -> usable.get(k * (usable.size() - 1) / (count - 1)))
            .toList();
    return new RestSeries(model, ocvSigmaV, evenly).answer();
  }

  private Estimate answer() {
    List<Fit> fits = scan(LOWEST_SOH, HIGHEST_SOH);
    Estimate.Value soh = spread(fits, Fit::soh);
    double step = (HIGHEST_SOH - LOWEST_SOH) / GRID_STEPS;
    if (soh.sigma() < step) {
      fits = scan(soh.mean() - 4 * step, soh.mean() + 4 * step);
      soh = spread(fits, Fit::soh);
    }
    Fit best = fits.stream().max(Comparator.comparingDouble(Fit::logWeight)).orElseThrow();
    if (!(best.misfit() < LARGEST_MISFIT) || best.soh() < LOWEST_SOH + step) {
      return Estimate.decline("the rests do not lie on this model's OCV curve at any SOH");
    }
    if (soh.sigma() > LARGEST_SOH_SIGMA) {
      return Estimate.decline("cells of quite different SOH would fit these rests too");
    }
    Estimate.Value soc = spread(fits, Fit::soc);
    double meanRcV = rests.stream().mapToDouble(it -> it.relaxation().rcV()).average().orElse(0);
    double meanSlopeV = (ocvV[ocvV.length - 1] - ocvV[0]) / before[0] * soh.mean();
    double ownSigma = Math.hypot(best.socSigma(), UNSEEN_SHARE * meanRcV / meanSlopeV);
    double sohSigma =
        Math.hypot(soh.sigma(), HIDDEN_LOSS * Math.hypot(1 - soh.mean(), SPREAD_WHEN_NEW));
    return Estimate.of(soc.mean(), Math.hypot(soc.sigma(), ownSigma), soh.mean(), sohSigma);
  }

  private List<Fit> scan(double fromSoh, double toSoh) {
    List<Fit> fits = new ArrayList<>();
    for (int k = 0; k <= GRID_STEPS; k++) {
      fits.add(fit(fromSoh + (toSoh - fromSoh) * k / GRID_STEPS));
    }
    return fits;
  }

  /** Gauss-Newton in SOC, which is then integrated out. */
  private Fit fit(double soh) {
    int size = ocvV.length;
    DMatrixRMaj root = covariance(soh);
    new CholeskyDecompositionInner_DDRM(true).decompose(root);
    double soc = curve.socAt(ocvV[size - 1], soh, 0.5);
    double[] misses = new double[size];
    double[] slopes = new double[size];
    double information = 0;
    double squares = 0;
    for (int round = 0; round < 3; round++) {
      for (int k = 0; k < size; k++) {
        misses[k] = ocvV[k] - curve.volts(soc - before[k] / soh, soh);
        slopes[k] = curve.circuit.ocvPerSocV;
      }
      TriangularSolver_DDRM.solveL(root.data, misses, size);
      TriangularSolver_DDRM.solveL(root.data, slopes, size);
      information = dot(slopes, slopes);
      double pull = dot(slopes, misses);
      squares = dot(misses, misses);
      double step = Math.max(-0.03, Math.min(0.03, pull / information));
      squares = Math.max(0, squares - 2 * step * pull + step * step * information);
      soc += step;
    }
    double guessed = soh > 1 ? (soh - 1) / ABOVE_NEW : Math.max(0, oldestSoh - soh) / BELOW_OLDEST;
    double logWeight =
        -((FREEDOM + size - 1) * Math.log1p(squares / FREEDOM)
                + Math.log(information)
                + guessed * guessed)
            / 2;
    for (int k = 0; k < size; k++) {
      logWeight -= Math.log(root.get(k, k));
    }
    double misfit = Math.sqrt(squares / size);
    return new Fit(soc, 1 / Math.sqrt(information), soh, misfit, logWeight);
  }

  /** Cells age in different directions, so their curves part as they age. */
  private DMatrixRMaj covariance(double soh) {
    double smoothV =
        ocvSigmaV * Math.min(MOST_GROWTH, Math.hypot(1 - soh, SPREAD_WHEN_NEW) / usualLoss);
    DMatrixRMaj covariance = new DMatrixRMaj(ocvV.length, ocvV.length);
    for (int i = 0; i < ocvV.length; i++) {
      for (int j = 0; j <= i; j++) {
        double lengths = (before[i] - before[j]) / soh / SMOOTH_SOC;
        covariance.set(i, j, smoothV * smoothV * Math.exp(-lengths * lengths / 2));
        covariance.set(j, i, covariance.get(i, j));
      }
      Rest rest = rests.get(i);
      double readingV = Math.hypot(rest.ocvNoiseV(), MISSED_SHARE * rest.relaxation().rcV());
      covariance.add(i, i, readingV * readingV + Math.pow(ROUGH_SHARE * smoothV, 2));
    }
    return covariance;
  }

  private static Estimate.Value spread(List<Fit> fits, ToDoubleFunction<Fit> quantity) {
    double top = fits.stream().mapToDouble(Fit::logWeight).max().orElseThrow();
    double[] weights = fits.stream().mapToDouble(fit -> Math.exp(fit.logWeight() - top)).toArray();
    double[] values = fits.stream().mapToDouble(quantity).toArray();
    double total = Arrays.stream(weights).sum();
    double mean = dot(weights, values) / total;
    double[] squares = Arrays.stream(values).map(it -> (it - mean) * (it - mean)).toArray();
    return new Estimate.Value(mean, Math.sqrt(dot(weights, squares) / total));
  }

  private static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int k = 0; k < first.length; k++) {
      sum += first[k] * second[k];
    }
    return sum;
  }
}
