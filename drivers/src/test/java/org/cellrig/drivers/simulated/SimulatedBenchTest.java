package org.cellrig.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.simulated.SimulatedBench.Truth;
import org.junit.jupiter.api.Test;

class SimulatedBenchTest {
  private double nowS;
  private final SimulatedBench bench = bench(5, 1);
  private final Channel channel = bench.channel("cycler", "1");

  private SimulatedBench bench(double capacityAh, double agingFactor) {
    SimulatedBench made =
        new SimulatedBench(new Simulation(7, capacityAh, agingFactor, 0.5), () -> nowS);
    made.insertCell("cycler", "1", "oven");
    made.insertCell("cycler", "2", "oven");
    return made;
  }

  private static Truth truth(SimulatedBench of) {
    return of.truth("cycler", "1");
  }

  @Test
  void aPulseShowsTheResistanceAtOnceAndRelaxesAfterwards() throws InstrumentException {
    Reading before = channel.read();
    channel.apply(new Setpoint.Current(-5, 2.5));
    Reading after = channel.read();
    assertThat(after.currentA()).isCloseTo(-5, within(0.002));
    assertThat((before.voltageV() - after.voltageV()) / 5)
        .isCloseTo(bench.trueR0Ohm("cycler", "1", 0.5, 25), withinPercentage(1));
    nowS += 36;
    channel.apply(new Setpoint.Rest());
    Truth released = truth(bench);
    nowS += 3600;
    assertThat(truth(bench).voltageV() - released.voltageV()).isBetween(0.06, 0.12);
    assertThat(released.deliveredAh()).isCloseTo(-0.05, within(1e-12));
    assertThat(channel.read().counterAh()).isCloseTo(-0.05, within(1e-5));
  }

  @Test
  void resistanceRisesWhenEmptyColdAndOld() {
    double usual = bench.trueR0Ohm("cycler", "1", 0.5, 25);
    assertThat(usual).isBetween(0.02, 0.025);
    assertThat(bench.trueR0Ohm("cycler", "1", 0.02, 25)).isGreaterThan(1.1 * usual);
    assertThat(bench.trueR0Ohm("cycler", "1", 0.5, 0)).isGreaterThan(1.4 * usual);
    SimulatedBench stored = bench(5, 3000);
    nowS += 86_400;
    assertThat(truth(stored).soh()).isLessThan(0.95);
    assertThat(stored.trueR0Ohm("cycler", "1", 0.5, 25)).isGreaterThan(1.05 * usual);
  }

  @Test
  void aCurrentTapersAtItsBoundAndNeverReverses() throws InstrumentException {
    channel.apply(new Setpoint.Current(5, 4.2));
    nowS += 6 * 3600;
    assertThat(truth(bench).voltageV()).isCloseTo(4.2, within(1e-9));
    assertThat(truth(bench).currentA()).isBetween(0.0, 0.005);
    assertThat(truth(bench).soc()).isCloseTo(1, within(0.005));
    channel.apply(new Setpoint.Current(5, 3.9));
    assertThat(truth(bench).currentA()).isZero();
    channel.apply(new Setpoint.Voltage(3.9, -2));
    assertThat(truth(bench).currentA()).isEqualTo(-2);
  }

  @Test
  void theSamplingPeriodHardlyChangesTheCell() throws InstrumentException {
    SimulatedBench watched = bench(5, 1);
    Channel often = watched.channel("cycler", "1");
    often.apply(new Setpoint.Current(5, 4.2));
    channel.apply(new Setpoint.Current(5, 4.2));
    for (int i = 1; i <= 20_000; i++) {
      nowS = i * 0.1;
      often.read();
    }
    assertThat(truth(bench).currentA()).isLessThan(3);
    assertThat(truth(bench).deliveredAh()).isCloseTo(truth(watched).deliveredAh(), within(5e-4));
    assertThat(truth(bench).temperatureC()).isCloseTo(truth(watched).temperatureC(), within(0.01));
  }

  @Test
  void aTripStaysUntilOffAndArm() throws InstrumentException {
    ChannelLimits limits = new ChannelLimits(2.5, 4.0, 6, 6);
    channel.arm(limits);
    channel.apply(new Setpoint.Current(5, 4.2));
    nowS += 7200;
    assertThat(channel.read().fault()).contains("voltage rose");
    assertThat(truth(bench).outputOn()).isFalse();
    assertThat(truth(bench).soc()).isLessThan(0.7);
    channel.arm(limits);
    assertThatThrownBy(() -> channel.apply(new Setpoint.Current(-1, 3)))
        .hasMessageContaining("tripped");
    channel.off();
    assertThat(channel.read().fault()).isNotNull();
    channel.arm(limits);
    assertThat(channel.read().fault()).isNull();
    channel.apply(new Setpoint.Current(-7, 3));
    assertThat(channel.read().fault()).contains("discharge current");
  }

  @Test
  void impossibleSetpointsAreRefused() {
    assertThatThrownBy(() -> channel.apply(new Setpoint.Current(Double.NaN, 4)))
        .isInstanceOf(InstrumentException.class);
    assertThatThrownBy(() -> channel.apply(new Setpoint.Voltage(6, 1)))
        .isInstanceOf(InstrumentException.class);
    assertThatThrownBy(() -> bench.chamber("oven").setTemperature(300))
        .isInstanceOf(InstrumentException.class);
  }

  @Test
  void hardCyclingWearsACellOutInAboutNineHundredCycles() throws InstrumentException {
    SimulatedBench fast = bench(5, 20);
    Channel cycled = fast.channel("cycler", "1");
    fast.chamber("oven").setTemperature(40);
    int cycles = 0;
    double hottestC = 0;
    for (; truth(fast).soh() > 0.75 && cycles < 100; cycles++) {
      cycled.apply(new Setpoint.Current(5, 4.2));
      while (cycled.read().currentA() > 0.25) {
        nowS += 10;
      }
      cycled.apply(new Setpoint.Current(-10, 2.7));
      while (cycled.read().voltageV() > 2.75) {
        nowS += 10;
      }
      hottestC = Math.max(hottestC, truth(fast).temperatureC());
    }
    assertThat(cycles * 20).isBetween(750, 1100);
    assertThat(hottestC).isBetween(45.0, 55.0);
  }

  @Test
  void aCoinCellBehavesAlikeAtTheSameRate() throws InstrumentException {
    SimulatedBench coin = bench(0.002, 1);
    coin.channel("cycler", "1").apply(new Setpoint.Current(-0.002, 2.5));
    channel.apply(new Setpoint.Current(-5, 2.5));
    nowS += 600;
    assertThat(truth(coin).voltageV()).isCloseTo(truth(bench).voltageV(), within(1e-9));
    assertThat(coin.channel("cycler", "1").read().currentA()).isCloseTo(-0.002, within(1e-6));
  }

  @Test
  void sensorsHaveTheStatedNoise() throws InstrumentException {
    double trueV = truth(bench).voltageV();
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (int i = 0; i < 10_000; i++) {
      double errorV = channel.read().voltageV() - trueV;
      errors.accept(errorV);
      squares.accept(errorV * errorV);
    }
    assertThat(Math.sqrt(squares.getAverage() - errors.getAverage() * errors.getAverage()))
        .isCloseTo(0.15e-3, withinPercentage(3));
  }

  @Test
  void theAirLagsItsSetpointAndTheCellLagsTheAir() throws InstrumentException {
    InstrumentConfig config =
        new InstrumentConfig("oven", "simulated-chamber", "", List.of(), false, Map.of());
    Chamber oven =
        Drivers.of(config).create(config, new DriverContext(bench, name -> null, null)).chamber();
    oven.arm(0, 44);
    oven.setTemperature(45);
    nowS += 600;
    assertThat(oven.read().temperatureC()).isCloseTo(40, within(0.1));
    assertThat(oven.read().alarm()).isNull();
    assertThat(truth(bench).temperatureC()).isBetween(30.0, 37.0);
    nowS += 3600;
    assertThat(truth(bench).temperatureC()).isCloseTo(45, within(0.01));
    assertThat(oven.read().alarm()).contains("high");
  }

  @Property(tries = 40, seed = "1")
  void neitherNeighboursNorLookingNorRestoringChangesABit(
      @ForAll @Size(12) List<@DoubleRange(min = -10, max = 10) Double> currentsA,
      @ForAll @DoubleRange(min = 0, max = 900) double stepS)
      throws InstrumentException {
    SimulatedBench calm = bench(5, 50);
    SimulatedBench busy = bench(5, 50);
    for (double currentA : currentsA) {
      for (SimulatedBench each : List.of(calm, busy)) {
        each.chamber("oven").setTemperature(25 + currentA);
        each.channel("cycler", "1").apply(new Setpoint.Current(currentA, currentA > 0 ? 4.2 : 2.7));
      }
      nowS += stepS / 3;
      busy.channel("cycler", "2").read();
      truth(busy);
      String savedChannel = busy.saveChannel("cycler", "1");
      String savedChamber = busy.saveChamber("oven");
      nowS += stepS;
      busy = bench(5, 50);
      busy.restoreChannel("cycler", "1", savedChannel);
      busy.restoreChamber("oven", savedChamber);
      assertThat(busy.channel("cycler", "1").read()).isEqualTo(calm.channel("cycler", "1").read());
      assertThat(busy.chamber("oven").read()).isEqualTo(calm.chamber("oven").read());
    }
  }

  /** The line and the figures are those of release 1.0. Never make them again. */
  @Test
  void aCellSavedByTheFirstReleaseGoesOnAsItWas() {
    nowS = 75_000;
    SimulatedBench later = new SimulatedBench(new Simulation(7, 5, 500, 0.5), () -> nowS);
    later.insertCell("cycler", "1", "oven", 5, Chemistry.LFP);
    later.restoreChannel(
        "cycler",
        "1",
        "channel1:QA7tPAPwXrJAGz0ysHERsUAS/gnNT6NIQAFREpm4S7M/lqWqpgngKj+dP1KtoxJWP3BiTdJqLsdAOjEi"
            + "aLF9R0A5AAAAAAAAP+9TNlVTDn0AAAAAAAAAAAAAAAAAAAAA3jcmltwYH/tA8k+AAAAAAEAQzMzMzMzNAAAA"
            + "AAAAAABABAAAAAAAAEAEAAAAAAAAQAIf77laOktA8k+AAAAAAP/v////////f+////////9/7////////3/v"
            + "/////////wBrfkGN");

    assertThat(truth(later).soh()).isCloseTo(0.556855, within(1e-5));
    assertThat(truth(later).soc()).isCloseTo(0.722288, within(1e-5));
    assertThat(truth(later).voltageV()).isCloseTo(4.1544, within(0.03));
    nowS += 10;
    assertThat(truth(later).deliveredAh()).isCloseTo(2.265594 + 25 / 3600.0, within(1e-6));
  }

  @Test
  void aSavedBenchGoesOnAlikeOnAShiftedClock() throws InstrumentException {
    bench.chamber("oven").setTemperature(40);
    channel.apply(new Setpoint.Current(-5, 2.75));
    SimulatedBench later = new SimulatedBench(new Simulation(7, 5, 1, 0.5), () -> nowS + 4096);
    later.insertCell("cycler", "1", "oven");
    later.restoreChamber("oven", bench.saveChamber("oven"), 4096);
    later.restoreChannel("cycler", "1", bench.saveChannel("cycler", "1"), 4096);
    nowS += 300;

    assertThat(truth(later)).isEqualTo(truth(bench));
  }

  @Test
  void aSavedCellCanBeMovedToAnotherChannel() {
    bench.insertCell("other", "9", null, 5, Chemistry.LFP);
    assertThat(bench.truth("other", "9").voltageV()).isBetween(3.25, 3.35);

    bench.restoreChannel("other", "9", bench.saveChannel("cycler", "1"));

    assertThat(bench.truth("other", "9")).isEqualTo(truth(bench));
  }

  @Property(tries = 30, seed = "2")
  void aHeldVoltageTapersWithoutRinging(
      @ForAll Chemistry chemistry,
      @ForAll boolean full,
      @ForAll @DoubleRange(min = -20, max = 60) double airC)
      throws InstrumentException {
    SimulatedBench held =
        new SimulatedBench(new Simulation(7, 5, 0, full ? 0.9 : 0.1, chemistry), () -> nowS);
    held.insertCell("cycler", "1", "oven");
    held.chamber("oven").setTemperature(airC);
    nowS += 7200;
    Channel source = held.channel("cycler", "1");
    double heldV = full ? chemistry.fullV() + 0.05 : chemistry.emptyV() - 0.5;
    source.apply(new Setpoint.Voltage(heldV, 10));
    double netA = 0;
    for (int second = 0; second < 3600; second++, nowS++) {
      netA = source.read().currentA() * (full ? 1 : -1);
      assertThat(netA).isGreaterThan(-0.002);
    }
    assertThat(netA).isLessThan(0.25);
  }

  @Test
  void cellsDifferAndDamagedStateIsRefused() {
    assertThat(truth(bench).capacityAh())
        .isCloseTo(5.09, withinPercentage(2))
        .isNotEqualTo(bench.truth("cycler", "2").capacityAh());
    String saved = bench.saveChannel("cycler", "1");
    assertThatThrownBy(() -> bench.restoreChannel("cycler", "1", saved.substring(0, 101)))
        .hasMessageContaining("damaged");
  }
}
