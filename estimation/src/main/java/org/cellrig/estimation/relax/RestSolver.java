package org.cellrig.estimation.relax;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.relax.ChargeCurve.Reading;
import org.cellrig.estimation.relax.ChargeCurve.Solution;

/**
 * From one rest or two to SOC and SOH at the last (section 3.2). The paper gives no error bars:
 * these follow from the model's noise, and decide whether to answer.
 */
final class RestSolver {
  static final String UNSETTLED = "unsettled";
  static final String DOUBTFUL = "doubtful";

  private static final String OUTSIDE = "the rest is outside this model's usable window of SOC: ";

  /** An error in the slope is about as large an error in SOH. */
  private static final double LARGEST_SLOPE_ERROR = 0.05;

  /** An answer less certain than this is no better than a guess. */
  private static final double LARGEST_SOH_SIGMA = 0.1;

  /** Resistance is linear in SOC only between rests this close, in capacities when new. */
  private static final double NEIGHBOURS = 0.08;

  /** An OCV model's error is smooth: it changes by its own size over about this much SOC. */
  private static final double OCV_ERROR_SOC = 0.15;

  /** An RC voltage has settled when it makes up less than this share of the slope. */
  private static final double SETTLED = 0.01;

  private final CellModel model;
  private final double newCapacityAs;
  private final double ocvSigmaV;

  private final boolean correctUnsettled;
  private final boolean declineDoubtful;

  RestSolver(CellModel model, Start start) {
    this.model = model;
    newCapacityAs = 3600 * start.newCapacityAh();
    ocvSigmaV = start.number("ocv-sigma-v", model.noise().ocvV());

    correctUnsettled = Relax.choice(start, UNSETTLED, "correct", "ignore").equals("correct");
    declineDoubtful = Relax.choice(start, DOUBTFUL, "decline", "answer").equals("decline");
  }

  /**
   * A reading, the errors of its OCV and slope beyond the model's, and the rests within its span.
   */
  private record Measured(
      Reading reading, double ocvSigmaV, double slopeSigma, List<Passed> passed) {}

  /** How far an earlier rest lay below the last one, in OCV and in charge. */
  private record Passed(double belowV, double before) {}

  /** A rest, the model's curve at its temperature, and its rough SOC with the circuit there. */
  record Site(Rest rest, ChargeCurve curve, double soc, Circuit circuit) {
    boolean inMidRange() {
      return soc >= UsableWindow.LOWEST_SOC && soc <= UsableWindow.HIGHEST_SOC;
    }
  }

  Site site(Rest rest, double temperatureC) {
    ChargeCurve curve = new ChargeCurve(model, temperatureC);
    double midLife = 0.9;
    double soc = curve.socAt(rest.ocvV(), midLife, 0.5);
    return new Site(rest, curve, soc, curve.circuitAt(soc, midLife));
  }

  /** Ours: every rest of the charge at once, if they cover {@code leastSpan} of it. */
  Estimate fromAll(List<Site> sites, double leastSpan) {
    return RestSeries.solve(model, ocvSigmaV, sites, leastSpan);
  }

  /** Figure 3a, which neglects how resistance changes with SOC. */
  Estimate fromOne(Site site) {
    Rest rest = site.rest();
    Circuit circuit = site.circuit();
    double unsettled = correctUnsettled ? rest.unsettledSlope(circuit, newCapacityAs) : 0;
    // At constant voltage the RC voltage may lead or lag, so there is doubt but no correction.
    boolean tapering = rest.charge().tapering();
    double correction = tapering ? 0 : unsettled;
    double doubt = unsettled - correction / 2;
    if (declineDoubtful && doubt > LARGEST_SLOPE_ERROR * (rest.ocvSlope() - correction)) {
      return Estimate.decline("the RC voltage had not settled before the rest: charge for longer");
    }
    double neglected = rest.charge().currentA() * circuit.r0PerSocOhm;
    return solve(site.curve(), tangent(rest, circuit, correction, Math.hypot(doubt, neglected)));
  }

  /**
   * Figure 3b: dOCV/dt = dU/dt - I d(R1 + R2)/dt at both rests, and the mean of their answers.
   *
   * @param sigmaToBeat of SOH. It may decline as soon as it knows that it will be less certain.
   */
  Estimate fromTwo(Rest first, List<Rest> onTheWay, Site site, double sigmaToBeat) {
    Rest second = site.rest();
    ChargeCurve curve = site.curve();
    Circuit circuit = site.circuit();
    double between = second.since(first);
    boolean asPublished =
        between < NEIGHBOURS && settled(first, circuit) && settled(second, circuit);
    if (correctUnsettled && !asPublished) {
      return solve(curve, chord(first, onTheWay, second, circuit), sigmaToBeat);
    }
    double ohmPerCharge = (second.totalOhm() - first.totalOhm()) / between;
    double doubt = Math.hypot(first.ocvNoiseV(), second.ocvNoiseV()) / between;
    Estimate mean =
        mean(
            solve(curve, tangent(first, circuit, first.charge().currentA() * ohmPerCharge, doubt)),
            solve(
                curve, tangent(second, circuit, second.charge().currentA() * ohmPerCharge, doubt)),
            between);
    boolean retry = correctUnsettled && mean.declined() != null;
    return retry ? solve(curve, chord(first, onTheWay, second, circuit), sigmaToBeat) : mean;
  }

  private static Estimate mean(Estimate first, Estimate second, double between) {
    if (second.soc() == null || second.soh() == null) {
      return second;
    }
    if (first.soc() == null || first.soh() == null) {
      return first;
    }
    double soh = (first.soh().mean() + second.soh().mean()) / 2;
    // Rests this close share the model's error, so the mean is no more certain than either.
    double sohSigma = (first.soh().sigma() + second.soh().sigma()) / 2;
    return Estimate.of(
        (first.soc().mean() + between / soh + second.soc().mean()) / 2,
        (first.soc().sigma() + second.soc().sigma()) / 2,
        soh,
        Math.hypot(sohSigma, soh - second.soh().mean()));
  }

  private Measured tangent(Rest rest, Circuit circuit, double notOcv, double doubt) {
    ChargeTrace.End end = rest.charge();
    double biasV = correctUnsettled ? rest.slowPairBiasV(circuit) : 0;
    return new Measured(
        new Reading(rest.ocvV() - biasV, rest.ocvSlope() - notOcv, end.span()),
        Math.hypot(rest.ocvNoiseV(), biasV),
        Math.hypot(rest.noiseV() * end.slopeErrorPerVolt(), doubt),
        List.of());
  }

  /**
   * Summed from rest to rest, the equation of Figure 3b is the rise in OCV, which needs nothing to
   * have settled. What has yet to relax cancels in it, as far as the two rests relax alike.
   */
  private static Measured chord(Rest first, List<Rest> onTheWay, Rest second, Circuit circuit) {
    double between = second.since(first);
    double biasV = second.slowPairBiasV(circuit);
    double extraBiasV = biasV - first.slowPairBiasV(circuit);
    double riseV = second.ocvV() - first.ocvV() - extraBiasV;
    double noiseV = Math.hypot(first.ocvNoiseV(), second.ocvNoiseV());
    double unlikeV = Math.hypot(extraBiasV, second.unlikeV(first) / 2);
    return new Measured(
        new Reading(second.ocvV() - biasV, riseV / between, between),
        Math.hypot(second.ocvNoiseV(), biasV),
        Math.hypot(noiseV, unlikeV) / between,
        onTheWay.stream()
            .map(it -> new Passed(second.ocvV() - it.ocvV(), second.since(it)))
            .toList());
  }

  private Estimate solve(ChargeCurve curve, Measured measured) {
    return solve(curve, measured, Double.POSITIVE_INFINITY);
  }

  private Estimate solve(ChargeCurve curve, Measured measured, double sigmaToBeat) {
    Reading reading = measured.reading();
    if (!(reading.slope() > 0)) {
      return Estimate.decline("the OCV was not rising before the rest");
    }

    Solution found = curve.solve(reading);
    double soc = found.soc();
    double soh = found.soh();
    if (!found.converged() || soc < 0 || soc > 1 || Rivals.stray(curve, found)) {
      return Estimate.decline(OUTSIDE + "the iteration finds no SOC and SOH that fit it");
    }
    if (declineDoubtful
        && (soc - reading.span() / soh < UsableWindow.LOWEST_SOC
            || soc > UsableWindow.HIGHEST_SOC)) {
      return Estimate.decline(OUTSIDE + "it is too near to empty or full");
    }
    double shownV = shownSigmaV(curve, measured, soc, soh);
    double modelSigmaV = Math.max(ocvSigmaV, shownV);
    double levelSigmaV = Math.hypot(modelSigmaV, measured.ocvSigmaV());
    double throughLevel =
        (shifted(curve, reading, found, levelSigmaV) - shifted(curve, reading, found, -levelSigmaV))
            / 2;
    double slopeSigma =
        Math.hypot(modelSigmaV * slopePerVolt(reading.span(), soh), measured.slopeSigma());
    double roundSigma = Math.hypot(soh * slopeSigma / reading.slope(), throughLevel);
    if (declineDoubtful && roundSigma > LARGEST_SLOPE_ERROR) {
      return Estimate.decline("the rise in OCV was too small against the errors of rest and model");
    }
    double leastSigma = roundSigma / (1 - Math.min(0.5, curve.contraction(reading, soc, soh)));
    if (leastSigma > sigmaToBeat) {
      return Estimate.decline("another rest gave a more certain answer");
    }
    // A rival must explain the rests between the pair as well.
    DoubleBinaryOperator likelihood =
        (otherSoc, otherSoh) -> {
          double otherV = shownSigmaV(curve, measured, otherSoc, otherSoh);
          double excess = otherV * otherV - shownV * shownV;
          return excess > 0 ? Math.exp(-excess / (2 * modelSigmaV * modelSigmaV)) : 1;
        };
    Rivals rivals = Rivals.of(curve, reading, found, roundSigma, leastSigma, likelihood);
    if (declineDoubtful && (rivals.ambiguous() || rivals.sohSigma() > LARGEST_SOH_SIGMA)) {
      return Estimate.decline(OUTSIDE + "cells of quite different SOH would fit it too");
    }
    curve.volts(soc, soh);
    double socSigmaV = Math.hypot(levelSigmaV, curve.circuit.ocvPerSohV * rivals.sohSigma());
    return Estimate.of(soc, socSigmaV / (reading.slope() * soh), soh, rivals.sohSigma());
  }

  /**
   * The model's error on this cell, as the rests between a pair show it. With the curve pinned at
   * both ends, only about a third of a smooth error can show.
   */
  private static double shownSigmaV(ChargeCurve curve, Measured measured, double soc, double soh) {
    double squares = 0;
    for (Passed rest : measured.passed()) {
      double modelV = curve.volts(soc - rest.before() / soh, soh);
      double offV = measured.reading().ocvV() - rest.belowV() - modelV;
      squares += offV * offV / measured.passed().size();
    }
    return 3 * Math.sqrt(squares);
  }

  /** The error in the model's slope over a span, for each volt of error in its OCV. */
  private static double slopePerVolt(double span, double soh) {
    double lengths = span / soh / OCV_ERROR_SOC;
    return Math.sqrt(-2 * Math.expm1(-lengths * lengths / 2)) / span;
  }

  private boolean settled(Rest rest, Circuit circuit) {
    return rest.unsettledSlope(circuit, newCapacityAs) < SETTLED * rest.ocvSlope();
  }

  private static double shifted(ChargeCurve curve, Reading reading, Solution at, double byV) {
    Reading moved = new Reading(reading.ocvV() + byV, reading.slope(), reading.span());
    return curve.round(moved, at.soc(), at.soh());
  }
}
