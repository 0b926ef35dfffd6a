package org.cellrig.drivers.maccor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class NetChargeTest {
  /** An active channel in direct mode, whose step number never changes. */
  private static ChannelStatus at(double timeS, double currentA, double capacityAh) {
    return new ChannelStatus(
        2, currentA > 0 ? 1 : 2, 0, 1, 1, timeS, timeS, capacityAh, 3.7, currentA);
  }

  @Test
  void isTheSameWhetherTheCountRestartsWithTheModeOrRunsOn() {
    // 1 mAh in, then 3 mAh out.
    for (double capacityAh : new double[] {0.003, 0.004}) {
      NetCharge charge = new NetCharge();
      charge.update(at(0, 3.6, 0));
      charge.update(at(1, 3.6, 0.001));
      assertThat(charge.update(at(4, -3.6, capacityAh))).isCloseTo(-0.002, within(1e-12));
    }
  }
}
