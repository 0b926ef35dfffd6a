package org.cellrig.drivers.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.InstrumentException;
import org.junit.jupiter.api.Test;

/** The contract of a chamber's driver. Its emulator drives the bench's chamber named "dut". */
public abstract class ChamberContract extends InstrumentContract {
  @Override
  protected final void work() throws InstrumentException {
    instrument.chamber().setTemperature(45);
  }

  @Override
  final double measure() throws InstrumentException {
    return instrument.chamber().read().temperatureC();
  }

  @Override
  final double truth() {
    try {
      return Math.round(rig.bench.chamber("dut").read().temperatureC() * 1e6) / 1e6;
    } catch (InstrumentException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  final double tolerance() {
    return 0.3;
  }

  @Test
  final void reachesASetPointBelowZero() throws Exception {
    connect();
    instrument.chamber().arm(-30, 70);
    instrument.chamber().setTemperature(-10.5);
    rig.advance(7200);
    Chamber.State state = instrument.chamber().read();
    assertThat(state.setpointC()).isCloseTo(-10.5, within(0.01));
    assertThat(state.temperatureC()).isCloseTo(-10.5, within(1.0));
    assertThat(state.alarm()).isNull();
  }
}
