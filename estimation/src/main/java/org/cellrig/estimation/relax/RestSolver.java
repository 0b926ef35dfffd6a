package org.cellrig.estimation.relax;

import java.util.Locale;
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
  static final String WINDOW = "window";
  static final String LARGEST_SIGMA = "max-soh-sigma";

  /** An OCV model's error is smooth: it changes by its own size over about this much SOC. */
  private static final double OCV_ERROR_SOC = 0.15;

  /** An RC voltage has settled when it makes up less than this share of the slope. */
  private static final double SETTLED = 0.01;

  private final CellModel model;
  private final double newCapacityAs;
  private final double ocvSigmaV;

  private final double largestSigma;
  private final boolean correctUnsettled;
  private final boolean keepToWindow;

  RestSolver(CellModel model, Start start) {
    this.model = model;
    newCapacityAs = 3600 * start.newCapacityAh();
    ocvSigmaV = start.number("ocv-sigma-v", model.noise().ocvV());

    largestSigma = start.number(LARGEST_SIGMA, 0.05);
    correctUnsettled = start.choice(UNSETTLED, "correct", "ignore").equals("correct");
    keepToWindow = start.choice(WINDOW, "model", "any").equals("model");
  }

  /** A reading, and the errors of its OCV and slope beyond those of the model. */
  private record Measured(Reading reading, double ocvSigmaV, double slopeSigma) {}

  /** Figure 3a, which neglects how resistance changes with SOC. */
  Estimate fromOne(Rest rest, double temperatureC) {
    ChargeCurve curve = new ChargeCurve(model, temperatureC);
    Circuit circuit = circuitAt(curve, rest);
    double unsettled = correctUnsettled ? rest.unsettledSlope(circuit, newCapacityAs) : 0;
    // At constant voltage the RC voltage may lead or lag, so there is doubt but no correction.
    boolean tapering = rest.charge().tapering();
    double neglected = rest.charge().currentA() * circuit.r0PerSocOhm;
    double doubt = Math.hypot(tapering ? unsettled : unsettled / 2, neglected);
    Estimate found = solve(curve, tangent(rest, circuit, tapering ? 0 : unsettled, doubt));
    boolean mostlyUnsettled = unsettled > 2 * largestSigma * rest.ocvSlope();
    return found.declined() != null && mostlyUnsettled
        ? Estimate.decline("the RC voltage had not settled before the rest: charge for longer")
        : judge(curve, found);
  }

  /** Figure 3b: dOCV/dt = dU/dt - I d(R1 + R2)/dt at both rests, and the mean of their answers. */
  Estimate fromTwo(Rest first, Rest second, double temperatureC) {
    ChargeCurve curve = new ChargeCurve(model, temperatureC);
    double between = second.charge().charge() - first.charge().charge();
    Circuit circuit = circuitAt(curve, second);
    double riseSigma = Math.hypot(ocvNoiseV(first), ocvNoiseV(second)) / between;
    if (correctUnsettled && !(settled(first, circuit) && settled(second, circuit))) {
      // Summed from rest to rest, that equation is the rise in OCV, which needs nothing settled.
      double biasV = second.slowPairBiasV(circuit);
      double unlike = (biasV - first.slowPairBiasV(circuit)) / between;
      Reading chord = new Reading(second.ocvV(), (second.ocvV() - first.ocvV()) / between, between);
      double levelSigmaV = Math.hypot(ocvNoiseV(second), biasV);
      return judge(
          curve, solve(curve, new Measured(chord, levelSigmaV, Math.hypot(riseSigma, unlike))));
    }
    double ohmPerCharge = (second.totalOhm() - first.totalOhm()) / between;
    Measured early = tangent(first, circuit, first.charge().currentA() * ohmPerCharge, riseSigma);
    Measured late = tangent(second, circuit, second.charge().currentA() * ohmPerCharge, riseSigma);
    return mean(curve, early, late, between);
  }

  private Estimate mean(ChargeCurve curve, Measured early, Measured late, double between) {
    Estimate first = judge(curve, solve(curve, early));
    Estimate second = judge(curve, solve(curve, late));
    if (second.soc() == null
        || second.soh() == null
        || first.soc() == null
        || first.soh() == null) {
      return second;
    }
    double soh = (first.soh().mean() + second.soh().mean()) / 2;
    // Rests this close share the model's error, so the mean is no more certain than either.
    return Estimate.of(
        (first.soc().mean() + between / soh + second.soc().mean()) / 2,
        (first.soc().sigma() + second.soc().sigma()) / 2,
        soh,
        (first.soh().sigma() + second.soh().sigma()) / 2);
  }

  private static Measured tangent(Rest rest, Circuit circuit, double notOcv, double doubt) {
    ChargeTrace.End end = rest.charge();
    return new Measured(
        new Reading(rest.ocvV(), rest.ocvSlope() - notOcv, end.span()),
        Math.hypot(ocvNoiseV(rest), rest.slowPairBiasV(circuit)),
        Math.hypot(rest.noiseV() * end.slopeErrorPerVolt(), doubt));
  }

  private Estimate solve(ChargeCurve curve, Measured measured) {
    Reading reading = measured.reading();
    if (!(reading.slope() > 0)) {
      return Estimate.decline("the OCV was not rising before the rest");
    }
    Solution found = curve.solve(reading);
    double soc = found.soc();
    double soh = found.soh();
    if (!found.converged() || soc < 0 || soc > 1) {
      return Estimate.decline("no SOC and SOH of the model fit the rest");
    }
    double levelSigmaV = Math.hypot(ocvSigmaV, measured.ocvSigmaV());
    double throughLevel =
        (shifted(curve, reading, found, levelSigmaV) - shifted(curve, reading, found, -levelSigmaV))
            / 2;
    double slopeSigma = Math.hypot(ocvSigmaV / OCV_ERROR_SOC / soh, measured.slopeSigma());
    double sohSigma =
        Math.hypot(soh * slopeSigma / reading.slope(), throughLevel)
            / Math.abs(1 - curve.contraction(reading, soc, soh));
    if (!(sohSigma <= largestSigma)) {
      return Estimate.decline(
          "the rest leaves SOH too uncertain, with a sigma of " + percent(sohSigma));
    }
    curve.volts(soc, soh);
    double socSigma =
        Math.hypot(levelSigmaV, curve.circuit.ocvPerSohV * sohSigma) / (reading.slope() * soh);
    return Estimate.of(soc, socSigma, soh, sohSigma);
  }

  private Estimate judge(ChargeCurve curve, Estimate found) {
    Estimate.Value soc = found.soc();
    if (soc == null || !keepToWindow) {
      return found;
    }
    int step = (int) Math.round(soc.mean() * UsableWindow.STEPS);
    return UsableWindow.at(curve, step).usable()
        ? found
        : Estimate.decline(
            "the rest at " + percent(soc.mean()) + " SOC is outside this model's usable window");
  }

  private boolean settled(Rest rest, Circuit circuit) {
    return rest.unsettledSlope(circuit, newCapacityAs) < SETTLED * rest.ocvSlope();
  }

  private static double ocvNoiseV(Rest rest) {
    // On a moving voltage the median of 15 gains about a factor of two.
    return rest.noiseV() / 2 * rest.relaxation().noiseGain();
  }

  private static double shifted(ChargeCurve curve, Reading reading, Solution at, double byV) {
    Reading moved = new Reading(reading.ocvV() + byV, reading.slope(), reading.span());
    return curve.round(moved, at.soc(), at.soh());
  }

  private Circuit circuitAt(ChargeCurve curve, Rest rest) {
    double midLife = 0.9;
    return curve.circuitAt(curve.socAt(rest.ocvV(), midLife, 0.5), midLife);
  }

  private static String percent(double fraction) {
    return String.format(Locale.ROOT, "%.0f %%", 100 * fraction);
  }
}
