package org.cellrig.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.internal.trouble.Trouble;
import org.cellrig.drivers.internal.trouble.Troubled;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TroubleTest {
  private double nowS;
  private final SimulatedBench bench = new SimulatedBench(new Simulation(1, 5, 1, 0.5), () -> nowS);
  private final Chamber oven = bench.chamber("oven");
  private Channel channel;

  @BeforeEach
  void chargeACell() throws InstrumentException {
    bench.insertCell("cycler", "1", "oven");
    bench.insertCell("cycler", "2", "oven");
    channel = bench.channel("cycler", "1");
    channel.apply(new Setpoint.Current(1, 4.2));
    nowS += 360;
  }

  @Test
  void oneCellOverheatsAndCoolsAgain() throws InstrumentException {
    ((Troubled) channel).setTrouble(Trouble.OVER_TEMPERATURE, true);
    assertThat(channel.read().temperatureC()).isCloseTo(25, within(0.5));
    channel.off();
    nowS += 600;
    assertThat(bench.truth("cycler", "1").temperatureC()).isGreaterThan(80);
    assertThat(bench.truth("cycler", "2").temperatureC()).isCloseTo(25, within(0.01));

    ((Troubled) channel).setTrouble(Trouble.OVER_TEMPERATURE, false);
    nowS += 3600;
    assertThat(channel.read().temperatureC()).isCloseTo(25, within(0.5));
  }

  @Test
  void withoutALinkTheCurrentFlowsOn() throws InstrumentException {
    InstrumentConfig config =
        new InstrumentConfig("cycler", "simulated", "", List.of("1", "2"), false, Map.of());
    Instrument cycler =
        Drivers.of(config).create(config, new DriverContext(bench, n -> null, null));
    ((Troubled) channel).setTrouble(Trouble.LOST_LINK, true);
    assertThatThrownBy(channel::off)
        .isInstanceOfSatisfying(
            InstrumentException.class,
            e -> assertThat(e.kind()).isEqualTo(InstrumentException.Kind.LINK_LOST));
    assertThatThrownBy(cycler::connect).hasMessageContaining("does not answer");
    nowS += 360;

    ((Troubled) channel).setTrouble(Trouble.LOST_LINK, false);
    cycler.connect();
    assertThat(channel.read().counterAh()).isCloseTo(0.2, within(1e-3));
  }

  @Test
  void aLooseLeadPassesNothingAndReadsNoVoltage() throws InstrumentException {
    ((Troubled) channel).setTrouble(Trouble.LOOSE_LEAD, true);
    nowS += 360;
    assertThat(channel.read().voltageV()).isCloseTo(0, within(0.002));
    assertThat(channel.read().counterAh()).isCloseTo(0.1, within(1e-3));

    ((Troubled) channel).setTrouble(Trouble.LOOSE_LEAD, false);
    assertThat(channel.read().currentA()).isCloseTo(1, within(0.002));
  }

  @Test
  void aStuckChamberTakesSetpointsAndFollowsThemOnlyOnceFreed() throws InstrumentException {
    ((Troubled) oven).setTrouble(Trouble.STUCK_CHAMBER, true);
    oven.setTemperature(10);
    nowS += 3600;
    assertThat(oven.read().setpointC()).isEqualTo(10);
    assertThat(oven.read().temperatureC()).isCloseTo(35, within(0.1));
    assertThat(((Troubled) oven).troubles()).containsExactly(Trouble.STUCK_CHAMBER);

    ((Troubled) oven).setTrouble(Trouble.STUCK_CHAMBER, false);
    nowS += 3600;
    assertThat(oven.read().temperatureC()).isCloseTo(10, within(0.1));
    assertThatThrownBy(() -> ((Troubled) oven).setTrouble(Trouble.LOOSE_LEAD, true))
        .hasMessage(
            "oven cannot have the trouble loose-lead. It can have: lost-link, stuck-chamber");
  }
}
