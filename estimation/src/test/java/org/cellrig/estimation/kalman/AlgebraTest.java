package org.cellrig.estimation.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.KnownCell;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.junit.jupiter.api.Test;

class AlgebraTest {
  /** Jiang et al., ACC 2024, section II-A: z = a^2 + b cannot be observed, and P must say so. */
  @Test
  void theTwoStateExampleGivesThePapersCovariances() {
    assertThat(twoSteps(false))
        .containsExactly(new double[] {0.0003, -0.0006, 0.0013}, within(0.00005));
    assertThat(twoSteps(true)).containsExactly(new double[] {0.199, -0.399, 0.801}, within(0.0005));
  }

  @Test
  void aRecalculationThatWouldRaiseTheTraceIsSkipped() {
    Belief belief = new Belief();
    belief.spread(1, 1, 0);
    Triple h = new Triple();
    h.set(1, 0, 0);
    belief.moveMean(h, 0, 1);
    h.set(-1, 0, 0);

    belief.shrinkAlong(h, 1);

    assertThat(belief.aa).isEqualTo(0.5);
  }

  @Property(tries = 50, seed = "1")
  void theJointJacobianMatchesFiniteDifferences(
      @ForAll @DoubleRange(min = 0.05, max = 0.95) double soc,
      @ForAll @DoubleRange(min = 0.7, max = 1.05) double soh,
      @ForAll @DoubleRange(min = -4, max = 4) double currentA,
      @ForAll boolean shift) {
    Start start = exactly(soc, soh, Map.of("ocv-shift", shift ? "on" : "off"));
    ExtendedFilter filter = new ExtendedFilter(KnownCell.TWO_PAIRS, start);
    filter.accept(Sample.of(0, 3.7, currentA));
    Triple x = filter.belief.mean;
    Triple h = new Triple();

    filter.linearize(h);

    assertThat(h.a).isCloseTo(slope(d -> filter.voltageAt(x.a + d, x.b, x.c), 0.1), within(1e-11));
    assertThat(h.b).isCloseTo(slope(d -> filter.voltageAt(x.a, x.b + d, x.c), 0.1), within(1e-11));
    assertThat(h.c).isCloseTo(slope(d -> filter.voltageAt(x.a, x.b, x.c + d), 0.1), within(1e-11));
  }

  /**
   * Eq. 9 of the dual filter is a total derivative: through the whole run, corrections included. It
   * leaves out how the gain depends on the parameters, which cannot matter while innovations are 0.
   */
  @Property(tries = 6, seed = "2")
  void theDualJacobiansMatchFiniteDifferences(
      @ForAll @DoubleRange(min = 0.8, max = 1) double soh, @ForAll boolean sleek) {
    KnownCell cell = sleek ? KnownCell.TWO_PAIRS : new KnownCell(0, 0.015, 8, 0.02, 120);
    List<Sample> samples = new KnownCell.Run(cell, 0.9, soh).drive(300).samples;
    DualFilter filter = replay(cell, samples, soh, 0, sleek);
    double perSoh = slope(d -> replay(cell, samples, soh + d, 0, sleek).linearize(), 1e-5);
    double perR0 = slope(d -> replay(cell, samples, soh, d, sleek).linearize(), 1e-6);

    filter.linearize();

    assertThat(filter.parameterJacobian.a).isCloseTo(perSoh, within(1e-6));
    assertThat(filter.parameterJacobian.b).isCloseTo(perR0, within(1e-6));
    double soc = filter.soc();
    DoubleUnaryOperator moved =
        d -> {
          filter.belief.mean.a = soc + d;
          return filter.linearize();
        };
    assertThat(filter.stateJacobian.a).isCloseTo(slope(moved, 1e-5), within(1e-8));
  }

  /** Runs the state filter with the parameters held still. */
  private static DualFilter replay(
      KnownCell cell, List<Sample> samples, double soh, double extraOhm, boolean sleek) {
    Start start = new Start(2, new Estimate.Value(0.9, 0.01), new Estimate.Value(soh, 0), Map.of());
    DualFilter filter = new DualFilter(cell, start, sleek);
    for (Sample sample : samples) {
      filter.accept(sample);
      filter.parameters.mean.set(soh, 0.04 + extraOhm, 0);
    }
    return filter;
  }

  private static Start exactly(double soc, double soh, Map<String, String> options) {
    return new Start(2, new Estimate.Value(soc, 0), new Estimate.Value(soh, 0), options);
  }

  private static double slope(DoubleUnaryOperator f, double step) {
    return (f.applyAsDouble(step) - f.applyAsDouble(-step)) / (2 * step);
  }

  private static double[] twoSteps(boolean recalculate) {
    Belief belief = new Belief();
    belief.mean.set(1, 0.99, 0);
    belief.spread(1, 1, 0);
    Triple x = belief.mean;
    Triple h = new Triple();
    for (int step = 0; step < 2; step++) {
      h.set(2 * x.a, 1, 0);
      belief.moveMean(h, 2 - x.a * x.a - x.b, 1e-8);
      if (recalculate) {
        h.set(2 * x.a, 1, 0);
        belief.shrinkAlong(h, 1e-8);
      } else {
        belief.shrink();
      }
    }
    return new double[] {belief.aa, belief.ab, belief.bb};
  }
}
