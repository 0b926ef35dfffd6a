package org.cellrig.estimation.internal.voltage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;

class JitterTest {
  /** A falling voltage, logged unevenly, under a load that switches every 20 samples. */
  private static Jitter fed(double noiseV, double noiseA) {
    Random random = new Random(1);
    Jitter jitter = new Jitter(2);
    double timeS = 0;
    for (int k = 0; k < 1000; k++) {
      double stepS = 1 + random.nextInt(30);
      timeS += stepS;
      double currentA = k / 20 % 2 == 0 ? -2 : 0;
      jitter.observe(
          stepS,
          4.1 - 5e-5 * timeS + 0.05 * currentA + noiseV * random.nextGaussian(),
          currentA + noiseA * random.nextGaussian());
    }
    return jitter;
  }

  @Test
  void measuresBothSensors() {
    Jitter jitter = fed(0.008, 0.01);
    assertThat(jitter.sigmaV()).isCloseTo(0.008, withinPercentage(20));
    assertThat(jitter.sigmaA()).isCloseTo(0.01, withinPercentage(20));
  }

  @Test
  void takesNeitherASlopeNorASwitchForNoise() {
    assertThat(fed(0, 0).sigmaV()).isLessThan(1e-5);
  }
}
