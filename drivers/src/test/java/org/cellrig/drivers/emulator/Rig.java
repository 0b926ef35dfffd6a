package org.cellrig.drivers.emulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;

/** A simulated bench of half-charged 2 Ah cells behind emulators, on a clock that a test moves. */
public final class Rig implements AutoCloseable {
  /** The environment of drivers and emulators alike. */
  public static final Map<String, String> SECRETS =
      Map.of("RIGHT", "s3cr3t", "WRONG", "gu3ss", "DIGITS", "123");

  private volatile double nowS;
  public final SimulatedBench bench = new SimulatedBench(new Simulation(1, 2, 1, 0.5), () -> nowS);
  public final EmulatorHost host = new EmulatorHost(bench, () -> nowS, SECRETS::get);
  public final List<String> trace = new CopyOnWriteArrayList<>();
  private final List<Instrument> instruments = new ArrayList<>();

  /** An instrument named "dut" on any free loopback port, with a time-out that load cannot hit. */
  public static InstrumentConfig config(String driver, boolean followed, String... channels) {
    return new InstrumentConfig(
        "dut", driver, "tcp://127.0.0.1:0", List.of(channels), followed, Map.of("timeout", "20"));
  }

  /** Inserts the instrument's cells and starts its emulator. */
  public InstrumentConfig serve(InstrumentConfig config) throws IOException {
    config.channels().forEach(channel -> bench.insertCell(config.name(), channel, null));
    return host.serve(config);
  }

  /** A driver's handle, not yet connected, that is closed with the rig. */
  public Instrument create(InstrumentConfig config) {
    Instrument instrument =
        Drivers.of(config).create(config, new DriverContext(bench, SECRETS::get, trace::add));
    instruments.add(instrument);
    return instrument;
  }

  public Instrument connect(InstrumentConfig config) throws InstrumentException {
    Instrument instrument = create(config);
    instrument.connect();
    return instrument;
  }

  /** Lets time pass, with the emulators acting once a second. */
  public void advance(double seconds) {
    for (double left = seconds; left > 0; left--) {
      synchronized (host) {
        nowS += Math.min(1, left);
        host.tick();
      }
    }
  }

  /** What drivers have sent, as the wire trace shows it. */
  public List<String> sent() {
    return trace.stream()
        .filter(line -> line.startsWith("dut > "))
        .map(line -> line.substring(6))
        .toList();
  }

  public static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  public static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  @Override
  public void close() {
    instruments.forEach(Instrument::close);
    host.close();
  }
}
