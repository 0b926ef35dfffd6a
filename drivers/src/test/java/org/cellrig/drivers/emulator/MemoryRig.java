package org.cellrig.drivers.emulator;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.emulation.MemoryBench;
import org.cellrig.drivers.internal.wire.Cable;
import org.cellrig.drivers.simulated.SimulatedBench.Truth;
import org.cellrig.drivers.simulated.Simulation;

/** Like {@link Rig}, but in memory, where waiting for a time-out takes no time. */
public final class MemoryRig implements AutoCloseable {
  public double nowS;
  public final MemoryBench bench =
      new MemoryBench(
          "rig" + Thread.currentThread().getId(),
          new Simulation(1, 2, 1, 0.5),
          () -> nowS,
          seconds -> nowS += seconds,
          Rig.SECRETS::get);
  public final List<String> trace = new ArrayList<>();

  /** An instrument named "dut" with its driver's own time-out. */
  public InstrumentConfig config(String driver, boolean followed, String... channels) {
    return new InstrumentConfig(
        "dut", driver, bench.network().tcp("dut", 1), List.of(channels), followed, Map.of());
  }

  /** Inserts the instrument's cells, starts its emulator with idle channels, and connects. */
  public Instrument start(InstrumentConfig config) throws IOException, InstrumentException {
    for (String channel : config.channels()) {
      bench.cells().insertCell(config.name(), channel, null);
      bench.host().leaveIdle(config.name(), channel);
    }
    return connect(bench.serve(config));
  }

  public Instrument connect(InstrumentConfig config) throws InstrumentException {
    Instrument instrument =
        Drivers.of(config)
            .create(config, new DriverContext(bench.cells(), Rig.SECRETS::get, trace::add));
    instrument.connect();
    return instrument;
  }

  public Truth cell(String channel) {
    return bench.cells().truth("dut", channel);
  }

  /** Answers in the emulator's place each request for which the function does not give null. */
  public void intercept(UnaryOperator<byte[]> replyToRequest) {
    bench
        .network()
        .use(
            (address, request, instrument) -> {
              byte[] reply = replyToRequest.apply(request);
              return List.of(Cable.Arrival.prompt(reply == null ? instrument.get() : reply));
            });
  }

  /** Changes each reply, given its request and itself. */
  public void rewrite(BinaryOperator<byte[]> change) {
    bench
        .network()
        .use(
            (address, request, instrument) ->
                List.of(Cable.Arrival.prompt(change.apply(request, instrument.get()))));
  }

  public void heal() {
    bench.network().use(Cable.SOUND);
  }

  /** What drivers have sent, as the wire trace shows it. */
  public List<String> sent() {
    return trace.stream()
        .filter(line -> line.startsWith("dut > "))
        .map(line -> line.substring(6))
        .toList();
  }

  @Override
  public void close() {
    bench.close();
  }
}
