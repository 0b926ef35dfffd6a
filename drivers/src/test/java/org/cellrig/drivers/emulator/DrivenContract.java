package org.cellrig.drivers.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.junit.jupiter.api.Test;

/** The contract of a driven channel. Any watchdog must be set to more than ten minutes. */
public abstract class DrivenContract extends CyclerContract {
  public static final ChannelLimits LIMITS = new ChannelLimits(2.5, 4.3, 3, 3);

  protected final Channel channel() {
    return instrument.channel(channelName());
  }

  @Override
  protected final void work() throws InstrumentException {
    channel().arm(LIMITS);
    channel().apply(new Setpoint.Current(1, 4.2));
  }

  @Override
  final Reading read() throws InstrumentException {
    return channel().read();
  }

  @Override
  final void stop() throws InstrumentException {
    channel().off();
  }

  @Test
  final void carriesOutEachKindOfSetPoint() throws Exception {
    connect();
    channel().arm(LIMITS);
    read();
    Reading first = read();
    assertThat(first.voltageV()).isCloseTo(truth(), within(tolerance()));
    assertThat(cell().currentA()).isZero();
    for (double currentA : new double[] {1, 0.25, -0.75, 0.5}) {
      channel().apply(new Setpoint.Current(currentA, currentA > 0 ? 4.2 : 3));
      rig.advance(36);
      assertThat(read().currentA()).isCloseTo(currentA, within(0.002));
    }
    channel().apply(new Setpoint.Rest());
    rig.advance(60);
    Reading rested = read();
    assertThat(rested.currentA()).isCloseTo(0, within(0.002));
    assertThat(rested.voltageV()).isCloseTo(truth(), within(tolerance()));
    assertThat(cell().deliveredAh()).isCloseTo(0.01, within(1e-4));
    if (!Double.isNaN(rested.counterAh())) {
      assertThat(rested.counterAh() - first.counterAh()).isCloseTo(0.01, within(1e-4));
    }

    double holdV = truth() + 0.02;
    channel().apply(new Setpoint.Voltage(holdV, 1));
    rig.advance(30);
    assertThat(read().voltageV()).isCloseTo(holdV, within(tolerance()));
    assertThat(read().currentA()).isBetween(0.01, 0.99);
  }

  @Test
  final void aCurrentTapersAtItsBoundAndNeverReverses() throws Exception {
    connect();
    channel().arm(LIMITS);
    channel().apply(new Setpoint.Current(1, truth() - 0.1));
    rig.advance(5);
    assertThat(cell().deliveredAh()).isCloseTo(0, within(1e-7));

    double boundV = truth() - 0.06;
    channel().apply(new Setpoint.Current(-1, boundV));
    rig.advance(400);
    assertThat(truth()).isCloseTo(boundV, within(tolerance()));
    assertThat(cell().currentA()).isBetween(-0.99, -0.001);
  }

  @Test
  final void refusesWhatItCannotDoAndClampsNothing() throws Exception {
    connect();
    assertFails(() -> channel().apply(new Setpoint.Current(1, 4.2)), Kind.REFUSED);
    channel().arm(LIMITS);
    assertFails(() -> channel().apply(new Setpoint.Current(500, 4.2)), Kind.REFUSED);
    assertFails(() -> channel().apply(new Setpoint.Voltage(900, 1)), Kind.REFUSED);
    assertFails(() -> channel().apply(new Setpoint.Current(Double.NaN, 4.2)), Kind.REFUSED);
    assertThat(cell().currentA()).isZero();
  }

  @Test
  final void takesUpAStepAgainAfterReconnecting() throws Exception {
    connect();
    work();
    instrument.connect();
    read();
    work();
    assertThat(cell().currentA()).isCloseTo(1, within(0.002));
    stop();
    work();
    assertThat(cell().currentA()).isCloseTo(1, within(0.002));
  }
}
