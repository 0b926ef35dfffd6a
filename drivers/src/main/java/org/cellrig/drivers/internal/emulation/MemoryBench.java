package org.cellrig.drivers.internal.emulation;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.Emulator;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.wire.MemoryNetwork;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;
import org.jspecify.annotations.Nullable;

/**
 * Emulators and their cells on a {@link MemoryNetwork}, for simulations in one thread. The caller's
 * clock may jump: before each answer or look, the emulators live through what they missed, a second
 * at a time, so a watchdog acts when it would have.
 */
public final class MemoryBench implements AutoCloseable {
  private static final double TICK_S = 1;

  private final DoubleSupplier clockS;
  private final MemoryNetwork network;
  private final SimulatedBench cells;
  private final EmulatorHost host;
  private Runnable tick = () -> {};
  private double livedS;

  /** The name and the clock are as for {@link MemoryNetwork}; the environment holds passwords. */
  public MemoryBench(
      String name,
      Simulation simulation,
      DoubleSupplier clockS,
      DoubleConsumer passS,
      Function<String, @Nullable String> environment) {
    this.clockS = clockS;
    livedS = clockS.getAsDouble();
    network = new MemoryNetwork(name, clockS, passS);
    cells = new SimulatedBench(simulation, () -> livedS);
    host = new EmulatorHost(cells, () -> livedS, environment, new Plugs());
  }

  public MemoryNetwork network() {
    return network;
  }

  public EmulatorHost host() {
    return host;
  }

  /** The cells and chambers as they are now. Ask again after the clock has moved. */
  public SimulatedBench cells() {
    catchUp();
    return cells;
  }

  /**
   * Starts an emulator at an address of the network, in place of any that was there. Its cells are
   * those inserted under the configuration's name.
   */
  public InstrumentConfig serve(InstrumentConfig config) throws IOException {
    catchUp();
    return host.serve(config);
  }

  @Override
  public void close() {
    network.close();
    host.close();
  }

  private void catchUp() {
    double nowS = clockS.getAsDouble();
    while (livedS < nowS) {
      livedS = Math.min(nowS, livedS + TICK_S);
      tick.run();
    }
  }

  private final class Plugs implements Switchboard {
    @Override
    public void keepTime(Runnable hostTick) {
      tick = hostTick;
    }

    @Override
    public void attach(String address, Emulator emulator, UnaryOperator<byte[]> answer) {
      network.attach(
          address,
          written -> {
            catchUp();
            ByteArrayInputStream bytes = new ByteArrayInputStream(written);
            DataInputStream in = new DataInputStream(bytes);
            ByteArrayOutputStream replies = new ByteArrayOutputStream();
            try {
              while (bytes.available() > 0) {
                replies.writeBytes(answer.apply(emulator.nextRequest(in)));
              }
            } catch (IOException nonsense) {
              // An instrument is silent on what it cannot read.
            }
            return replies.toByteArray();
          });
    }
  }
}
