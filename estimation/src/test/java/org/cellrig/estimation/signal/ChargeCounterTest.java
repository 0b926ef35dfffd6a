package org.cellrig.estimation.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.cellrig.estimation.Sample;
import org.junit.jupiter.api.Test;

class ChargeCounterTest {
  private final ChargeCounter counter = new ChargeCounter();

  private double next(double timeS, double currentA, double counterAh, boolean afterGap) {
    return counter.next(new Sample(timeS, 3.7, currentA, 25, 25, counterAh, 1, afterGap));
  }

  /** The count of an hour at 1 A, with the instrument's counter a function of the true charge. */
  private static double hour(DoubleUnaryOperator instrument) {
    ChargeCounter counter = new ChargeCounter();
    double sumAh = 0;
    for (int t = 0; t <= 3600; t++) {
      double counterAh = instrument.applyAsDouble(t / 3600.0);
      sumAh += counter.next(new Sample(t, 3.7, 1, 25, 25, counterAh, 1, false));
    }
    return sumAh;
  }

  @Test
  void takesEachCurrentToHaveFlowedSinceTheSampleBefore() {
    assertThat(next(100, 5, Double.NaN, false)).isZero();
    assertThat(next(100, 2, Double.NaN, false)).isZero();
    assertThat(next(1900, -2, Double.NaN, false)).isEqualTo(-1);
  }

  @Test
  void neverIntegratesAcrossAGap() {
    next(0, 1, Double.NaN, false);
    assertThat(next(3600, 1, Double.NaN, true)).isZero();
    assertThat(counter.missed()).isTrue();
    next(3601, 1, Double.NaN, false);
    assertThat(counter.missed()).isFalse();
  }

  @Test
  void takesAGapsChargeFromTheCounterUnlessItWasReset() {
    next(0, 0, 2, false);
    assertThat(next(3600, 0, 1.5, true)).isEqualTo(-0.5);
    assertThat(counter.missed()).isFalse();
    assertThat(next(7200, 0, 0, true)).isZero();
    assertThat(counter.missed()).isTrue();
  }

  @Test
  void prefersTheCounterWhereATaperIsLoggedSparsely() {
    next(0, 0.2, 1, false);
    assertThat(next(900, 0.1, 1.036, false)).isCloseTo(0.036, within(1e-12));
  }

  @Test
  void followsACounterThatAgreesAndIgnoresOneThatDoesNot() {
    assertThat(hour(ah -> 1.01 * ah)).isCloseTo(1.01, within(1e-9));
    assertThat(hour(ah -> 1000 * ah)).isCloseTo(1, within(1e-9));
    assertThat(hour(ah -> -ah)).isCloseTo(1, within(1e-9));
    assertThat(hour(ah -> 0.4)).isCloseTo(1, within(1e-9));
    assertThat(hour(ah -> ah / 2)).isCloseTo(1, within(1e-3));
    assertThat(hour(ah -> ah % 0.3)).isCloseTo(1, within(1e-9));
  }

  @Property(tries = 60, seed = "1")
  void aCoarseCounterAddsNoBias(@ForAll @DoubleRange(min = -6, max = -2) double logStepAh) {
    double stepAh = Math.pow(10, logStepAh);
    assertThat(hour(ah -> Math.floor(ah / stepAh) * stepAh)).isCloseTo(1, within(stepAh + 1e-9));
  }
}
