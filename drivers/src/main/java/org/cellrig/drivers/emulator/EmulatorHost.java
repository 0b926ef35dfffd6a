package org.cellrig.drivers.emulator;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.internal.emulation.Switchboard;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the emulators of one lab, on loopback ports and serial ports, until it is closed. */
public final class EmulatorHost implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmulatorHost.class);
  private static final long TICK_MS = 20;

  private final SimulatedBench bench;
  private final DoubleSupplier clockS;
  private final Function<String, @Nullable String> environment;
  private final List<Tick> ticks = new CopyOnWriteArrayList<>();
  private final List<Closeable> resources = new CopyOnWriteArrayList<>();
  private final Set<List<String>> idleChannels = ConcurrentHashMap.newKeySet();
  private final @Nullable Switchboard switchboard;
  private volatile boolean closed;

  /** Makes a host for a bench whose cells are already inserted, on that bench's clock. */
  public EmulatorHost(
      SimulatedBench bench, DoubleSupplier clockS, Function<String, @Nullable String> environment) {
    this(bench, clockS, environment, null);
  }

  /** For cellrig's own simulations: with a switchboard, it opens no port and starts no thread. */
  public EmulatorHost(
      SimulatedBench bench,
      DoubleSupplier clockS,
      Function<String, @Nullable String> environment,
      @Nullable Switchboard switchboard) {
    this.switchboard = switchboard;
    this.bench = bench;
    this.clockS = clockS;
    this.environment = environment;
    if (switchboard == null) {
      Listeners.spawn("emulator clock", this::keepTime);
    } else {
      switchboard.keepTime(this::tick);
    }
  }

  /** Makes a followed channel wait for a start command. Call it before {@link #serve}. */
  public void leaveIdle(String instrument, String channel) {
    idleChannels.add(List.of(instrument, channel));
  }

  /**
   * Starts an instrument's emulator at the instrument's address.
   *
   * @return the configuration that reaches it: the one given, with any port 0 filled in
   * @throws IOException if it has no emulator or the address cannot be served, saying why
   */
  public InstrumentConfig serve(InstrumentConfig config) throws IOException {
    if (!(Drivers.of(config) instanceof Emulatable driver)) {
      throw new IOException(config.name() + ": the driver " + config.driver() + " has no emulator");
    }
    try {
      return driver.emulate(config, this);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(config.name() + ": " + e.getMessage(), e);
    }
  }

  /**
   * Answers requests at an address.
   *
   * @return the address, with the port that was chosen in place of port 0
   */
  public String listen(String address, Emulator emulator) throws IOException {
    if (switchboard != null) {
      switchboard.attach(address, emulator, request -> answer(emulator, request));
      return address;
    }
    Listeners listeners = new Listeners();
    resources.add(listeners);
    return listeners
        .listen(Address.parse(address), emulator, request -> answer(emulator, request))
        .toString();
  }

  /** Like {@link #listen}, for a protocol over TCP in which the instrument also speaks unasked. */
  public String accept(String address, Conversation conversation) throws IOException {
    if (switchboard != null) {
      throw new IOException("this emulator needs a real port");
    }
    Listeners listeners = new Listeners();
    resources.add(listeners);
    return listeners.listen(Address.tcp(address), conversation).toString();
  }

  /** Runs something fifty times a second and before every answer, such as a watchdog. */
  public void everyTick(Tick tick) {
    ticks.add(tick);
  }

  public SimulatedBench bench() {
    return bench;
  }

  /** The time on the bench's clock. */
  public double nowS() {
    return clockS.getAsDouble();
  }

  /** The password that the emulator is to expect; empty if the lab file names none. */
  public String secret(Setting setting, InstrumentConfig config) throws IOException {
    try {
      return setting.secret(config, environment);
    } catch (InstrumentException e) {
      throw new IOException("set the environment variable " + setting.text(config), e);
    }
  }

  @Override
  public void close() {
    closed = true;
    for (Closeable resource : resources) {
      try {
        resource.close();
      } catch (IOException e) {
        LOG.debug("Closing an emulator failed", e);
      }
    }
  }

  /** Whether a channel is to be found in the middle of its built-in schedule. */
  public boolean runsFromTheStart(InstrumentConfig config, String channel) {
    return config.followed() && !idleChannels.contains(List.of(config.name(), channel));
  }

  synchronized void tick() {
    for (Tick tick : ticks) {
      try {
        tick.run();
      } catch (InstrumentException e) {
        LOG.warn("The simulated bench refused an emulator: {}", e.getMessage());
      }
    }
  }

  private synchronized byte[] answer(Emulator emulator, byte[] request) {
    tick();
    try {
      return emulator.answer(request);
    } catch (InstrumentException e) {
      LOG.warn("The simulated bench refused an emulator: {}", e.getMessage());
      return new byte[0];
    }
  }

  private void keepTime() {
    try {
      while (!closed) {
        tick();
        Thread.sleep(TICK_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Serves one connection to its end. It synchronizes on the host to keep clear of the ticks. */
  @FunctionalInterface
  public interface Conversation {
    void hold(DataInputStream in, OutputStream out) throws IOException;
  }

  /** What an instrument does by itself as time passes. */
  @FunctionalInterface
  public interface Tick {
    void run() throws InstrumentException;
  }
}
