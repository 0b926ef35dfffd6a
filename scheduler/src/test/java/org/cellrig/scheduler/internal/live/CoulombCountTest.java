package org.cellrig.scheduler.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellrig.estimation.Sample;
import org.cellrig.scheduler.ScriptedBench;
import org.junit.jupiter.api.Test;

class CoulombCountTest {
  private final CoulombCount count = new CoulombCount(ScriptedBench.TYPE);

  private double after(double hours, double voltageV, double currentA) {
    count.accept(Sample.of(3600 * hours, voltageV, currentA));
    return count.soc();
  }

  @Test
  void aHardCutOffAnchorsOnlyUntilAGentleOneHas() {
    assertThat(after(0, 3.7, -2)).isNaN();
    assertThat(after(0.1, 3.0, -2)).isZero();
    assertThat(after(0.6, 3.8, 2)).isCloseTo(0.5, within(1e-12));
    assertThat(after(1, 4.2, 0.1)).isOne();
    assertThat(after(1.45, 3.0, -4)).isCloseTo(0.1, within(1e-12));
  }

  @Test
  void aVoltageBeyondTheTripLimitsAnchorsNothing() {
    after(0, 4.2, 0.1);
    assertThat(after(0.5, 3.9, -1)).isCloseTo(0.75, within(1e-12));
    assertThat(after(0.6, 0, 0)).isCloseTo(0.75, within(1e-12));
    assertThat(after(0.7, 5, 0)).isCloseTo(0.75, within(1e-12));
  }

  @Test
  void itRunsOnIntoTheNextRecordingWithTheNewCapacity() {
    after(5, 4.2, 0.1);
    count.startRecording(1.6);
    after(0, 4.1, -1);
    assertThat(after(0.4, 3.9, -1)).isCloseTo(0.75, within(1e-12));
  }

  @Test
  void aGentleRunBetweenTheCutOffsSetsTheCapacityUntilTheNextCheckup() {
    count.startRecording(2);
    after(0, 4.2, 0.1);
    assertThat(after(9, 3.0, -0.2)).isZero();
    assertThat(after(9.9, 3.8, 1)).isCloseTo(0.5, within(1e-12));
    CoulombCount resumed = new CoulombCount(ScriptedBench.TYPE);
    resumed.restore(count.save());
    resumed.startRecording(2);
    resumed.accept(Sample.of(0, 3.8, 1));
    resumed.accept(Sample.of(0.45 * 3600, 3.9, 1));
    assertThat(resumed.soc()).isCloseTo(0.75, within(1e-12));
    count.startRecording(1.5);
    after(0, 3.8, 1);
    assertThat(after(0.45, 3.9, 1)).isCloseTo(0.8, within(1e-12));
  }

  @Test
  void aGapUnderCurrentLosesTheAnchorAndOneAtRestDoesNot() {
    after(0, 4.2, 0);
    count.accept(new Sample(900, 4.1, 0, 25, 25, Double.NaN, 1, true));
    assertThat(count.soc()).isOne();
    count.accept(new Sample(1800, 4.0, -1, 25, 25, Double.NaN, 1, true));
    assertThat(count.soc()).isNaN();
  }
}
