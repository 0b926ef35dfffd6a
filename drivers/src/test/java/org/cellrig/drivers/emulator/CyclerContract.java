package org.cellrig.drivers.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.simulated.SimulatedBench.Truth;
import org.junit.jupiter.api.Test;

/** What driven and followed channels have in common. The first channel is the one under test. */
public abstract class CyclerContract extends InstrumentContract {
  /** The instrument's "done" to a request to stop, or null for any other request. */
  protected abstract byte[] acknowledgementOfStop(byte[] request);

  abstract Reading read() throws InstrumentException;

  abstract void stop() throws InstrumentException;

  protected final String channelName() {
    return config().channels().get(0);
  }

  protected final Truth cell() {
    return rig.bench.truth("dut", channelName());
  }

  @Override
  final double measure() throws InstrumentException {
    return read().voltageV();
  }

  @Override
  final double truth() {
    return cell().voltageV();
  }

  @Override
  final double tolerance() {
    return 0.003;
  }

  @Test
  final void doesNotBelieveAStopThatDidNotHappen() throws Exception {
    workImpatiently();
    proxy.intercept(this::acknowledgementOfStop);
    assertFails(this::stop, Kind.REFUSED, Kind.LINK_LOST);
    proxy.heal();
    persist(this::stop);
    assertThat(cell().outputOn()).isFalse();
  }

  @Test
  final void readsAndStopsOnAFreshConnection() throws Exception {
    connect();
    work();
    instrument.close();
    instrument = rig.connect(reached);
    assertThat(read().outputOn()).isTrue();
    assertThat(read().currentA()).isPositive();
    stop();
    stop();
    assertThat(read().outputOn()).isFalse();
    assertThat(read().fault()).isNull();
    assertThat(cell().outputOn()).isFalse();
    assertThat(cell().currentA()).isZero();
  }

  @Test
  final void connectingAndReadingSwitchNothing() throws Exception {
    connect();
    assertThat(instrument.channelNames()).contains(channelName());
    assertThat(read().outputOn()).isFalse();
    rig.advance(10);
    assertThat(cell().outputOn()).isFalse();
    assertThat(cell().deliveredAh()).isZero();
  }
}
