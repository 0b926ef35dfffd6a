package org.cellrig.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ElectrodesTest {
  @Test
  void aNewM50HoldsItsPublishedCapacity() {
    assertThat(Electrodes.M50.capacityAh()).isCloseTo(5.09, within(0.006));
  }

  @Test
  void lossOfLithiumAndMaterialLeavesEightyPercent() {
    Electrodes aged = Electrodes.M50.times(0.90, 0.94, 0.84);
    assertThat(aged.capacityAh() / Electrodes.M50.capacityAh()).isCloseTo(0.80, within(0.005));
  }

  @Test
  void voltageRisesWithChargeEvenBeyondTheCutOffs() {
    for (double ah = -0.5; ah < 7.5; ah += 0.01) {
      assertThat(Electrodes.M50.openCircuitV(ah + 0.01))
          .isGreaterThan(Electrodes.M50.openCircuitV(ah));
    }
  }
}
