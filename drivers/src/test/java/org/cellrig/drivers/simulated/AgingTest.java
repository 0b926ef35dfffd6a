package org.cellrig.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.DoubleSummaryStatistics;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setpoint;
import org.junit.jupiter.api.Test;

class AgingTest {
  private static final double DAY_S = 86_400;

  private double nowS;

  private SimulatedChannel cell(String name, double soc, double airC) throws InstrumentException {
    SimulatedBench bench = new SimulatedBench(new Simulation(1, 5, 1, soc), () -> nowS);
    bench.insertCell("cycler", name, "oven");
    bench.chamber("oven").setTemperature(airC);
    nowS += 3600;
    return (SimulatedChannel) bench.channel("cycler", name);
  }

  private Aging.Loss stored(double soc, double airC, double days) throws InstrumentException {
    SimulatedChannel cell = cell("1", soc, airC);
    nowS += days * DAY_S;
    return cell.trueLoss();
  }

  /** Ten cycles of 1.5 Ah, upwards from an SOC. */
  private Aging.Loss cycled(String name, double soc, double airC, double currentA)
      throws InstrumentException {
    SimulatedChannel cell = cell(name, soc, airC);
    for (int half = 0; half < 20; half++) {
      cell.apply(
          half % 2 == 0 ? new Setpoint.Current(currentA, 5) : new Setpoint.Current(-currentA, 0));
      nowS += 1.5 * 3600 / currentA;
    }
    return cell.trueLoss();
  }

  @Test
  void storageCostsMoreWhenFullAndHotAndSlowsWithTime() throws InstrumentException {
    double usual = stored(0.5, 25, 365).lithium();

    assertThat(usual).isBetween(0.01, 0.03);
    assertThat(stored(0.2, 25, 365).lithium()).isLessThan(0.7 * usual);
    assertThat(stored(0.8, 25, 365).lithium()).isGreaterThan(1.3 * usual);
    assertThat(stored(0.5, 45, 365).lithium()).isGreaterThan(2 * usual);
    assertThat(stored(0.5, 25, 4 * 365).lithium()).isBetween(2 * usual, 3 * usual);
    assertThat(stored(1, 45, 365).positive()).isGreaterThan(5 * stored(0.5, 45, 365).positive());
    assertThat(stored(1, 45, 365).negative()).isZero();
  }

  @Test
  void aLongRestInOneGoAgesAsOneThatIsWatched() throws InstrumentException {
    SimulatedChannel watched = cell("1", 0.8, 45);
    for (double endS = nowS + 30 * DAY_S; nowS < endS; nowS += 5) {
      watched.read();
    }

    assertThat(watched.trueLoss().lithium())
        .isCloseTo(stored(0.8, 45, 30).lithium(), withinPercentage(0.5));
  }

  @Test
  void theWindowDecidesWhichElectrodeWears() throws InstrumentException {
    Aging.Loss low = cycled("1", 0.05, 25, 2.5);
    Aging.Loss high = cycled("1", 0.68, 25, 2.5);

    assertThat(low.negative()).isGreaterThan(1.5 * high.negative());
    assertThat(high.positive()).isGreaterThan(1.5 * low.positive());
    assertThat(high.lithium()).isGreaterThan(1.5 * low.lithium());
  }

  @Test
  void aHighRateCracksParticlesAndInTheColdPlatesLithium() throws InstrumentException {
    Aging.Loss gentle = cycled("1", 0.6, 25, 2.5);

    assertThat(cycled("1", 0.6, 25, 7.5).negative()).isGreaterThan(1.3 * gentle.negative());
    assertThat(cycled("1", 0.6, 0, 2.5).lithium()).isLessThan(gentle.lithium());
    assertThat(cycled("1", 0.6, 0, 7.5).lithium()).isGreaterThan(3 * gentle.lithium());
  }

  @Test
  void cellsThatAreUsedAlikeAgeInDifferentDirections() throws InstrumentException {
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    for (int name = 1; name <= 6; name++) {
      Aging.Loss loss = cycled(Integer.toString(name), 0.4, 25, 5);
      ratios.accept(loss.negative() / loss.positive());
    }

    assertThat(ratios.getMax() / ratios.getMin()).isGreaterThan(2);
  }
}
