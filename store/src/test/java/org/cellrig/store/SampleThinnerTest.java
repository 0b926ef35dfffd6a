package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.store.internal.samples.SampleThinner;
import org.junit.jupiter.api.Test;

class SampleThinnerTest {
  @Property(tries = 20, seed = "1")
  void anyCurrentKeepsItsChargeInFewSamples(
      @ForAll @IntRange(min = 3, max = 40) int stride,
      @ForAll @IntRange(min = 1, max = 500) int hold) {
    Random random = new Random(hold);
    SampleThinner thinner = new SampleThinner(stride);
    double timeS = 0;
    double currentA = 0;
    double chargeAs = 0;
    for (int k = 0; k < 60_000; k++) {
      double intervalS = k == 0 ? 0 : random.nextInt(3);
      currentA = k % hold == 0 ? random.nextGaussian() : currentA;
      timeS += intervalS;
      chargeAs += currentA * intervalS;
      thinner.accept(Sample.of(timeS, 3.7, currentA));
    }
    Samples kept = thinner.build();
    assertThat(kept.size()).isLessThan(2 * 60_000 / stride + 5000);
    assertThat(
            IntStream.range(1, kept.size())
                .mapToDouble(k -> kept.currentA(k) * (kept.timeS(k) - kept.timeS(k - 1)))
                .sum())
        .isCloseTo(chargeAs, within(1e-6));
  }

  @Test
  void aPulseKeepsBothSidesOfEachSwitch() {
    SampleThinner thinner = new SampleThinner(100);
    IntStream.range(0, 200)
        .forEach(k -> thinner.accept(Sample.of(k, 3.7, k >= 150 && k < 160 ? -1 : 0)));
    Samples kept = thinner.build();
    assertThat(
            IntStream.range(0, kept.size())
                .filter(k -> kept.currentA(k) == -1)
                .mapToDouble(kept::timeS))
        .containsExactly(150.0, 151.0, 152.0, 154.0, 158.0, 159.0);
    assertThat(IntStream.range(0, kept.size()).mapToDouble(kept::timeS))
        .contains(149.0, 160.0, 199.0);
  }
}
