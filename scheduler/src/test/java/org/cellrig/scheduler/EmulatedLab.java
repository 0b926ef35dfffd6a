package org.cellrig.scheduler;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.internal.emulation.MemoryBench;
import org.cellrig.drivers.internal.wire.Cable;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.labconfig.LabFile;
import org.cellrig.scheduler.internal.cell.CellTask;

/**
 * Emulated instruments behind the real drivers, on cables that can misbehave and a virtual clock.
 */
final class EmulatedLab implements LabPc.Outside, AutoCloseable {
  /** The channels of the lab file, each with its instrument. */
  static final List<String> CHANNELS = List.of("smu", "arbin1", "arbin2", "maccor", "other");

  private static final String LAB =
      """
      instruments:
        smu: {driver: keithley-2450, address: '%s'}
        other: {driver: keithley-2400, address: '%s'}
        arbin: {driver: arbin, address: '%s', temperature_input: 1}
        maccor: {driver: maccor, address: '%s', watchdog: 20 s, temperature_input: 1}
        spare: {driver: keithley-2450, address: '%s'}
      chambers:
        oven: {driver: watlow-f4t, address: '%s', band: 4 degC, min_temperature: 5 degC, max_temperature: 55 degC}
      channels:
        smu: {instrument: smu, chamber: oven, temperature_from: oven}
        other: {instrument: other, chamber: oven, temperature_from: oven}
        arbin1: {instrument: arbin, channel: 1, chamber: oven}
        arbin2: {instrument: arbin, channel: 2, chamber: oven}
        maccor: {instrument: maccor, channel: 1, chamber: oven}
        spare: {instrument: spare, chamber: oven, temperature_from: oven}
      """;

  /** Nobody can tell which moment a reading is of that took longer than this. */
  private static final double STALEST_S = 5;

  /** What can happen to a reply. */
  enum Noise {
    LATE,
    DOUBLED,
    REORDERED,
    LOST,
    GARBLED
  }

  /** One emulated output. */
  record Output(String emulator, String channel) {}

  final MemoryBench bench;
  final List<Output> outputs = new ArrayList<>();
  final Map<String, InstrumentConfig> emulators = new LinkedHashMap<>();

  /** What a cell had really been given when the latest readings came, each known by its voltage. */
  final Map<Double, Double> deliveredAtReadingAh = new HashMap<>();

  /** Whether the lab file has the two 2450s at each other's addresses. */
  boolean crossed;

  private final Path labFile;
  private double nowS;
  private double nextLateS;

  EmulatedLab(Path labFile, long seed) throws IOException {
    this.labFile = labFile;
    bench =
        new MemoryBench(
            "lab" + Thread.currentThread().getId(),
            new Simulation(seed, 1, 1, 0.4),
            this::nowS,
            seconds -> nowS += seconds,
            name -> null);
    writeLab();
    for (InstrumentConfig config : LabFile.read(labFile).instruments()) {
      for (String channel : config.channels()) {
        bench.cells().insertCell(config.name(), channel, "oven");
        bench.host().leaveIdle(config.name(), channel);
        outputs.add(new Output(config.name(), channel));
      }
      emulators.put(config.name(), bench.serve(config));
    }
  }

  void writeLab() throws IOException {
    Files.writeString(
        labFile,
        LAB.formatted(
            Stream.of(
                    crossed ? "spare" : "smu",
                    "other",
                    "arbin",
                    "maccor",
                    crossed ? "smu" : "spare",
                    "oven")
                .map(host -> bench.network().tcp(host, 1))
                .toArray()));
  }

  /** The output that a cell is really on. */
  Output of(CellTask cell) {
    return new Output(emulatorAt(cell.link.config().address()), cell.cell().channel().channel());
  }

  private String emulatorAt(String address) {
    return emulators.values().stream()
        .filter(config -> config.address().equals(address))
        .findAny()
        .orElseThrow()
        .name();
  }

  SimulatedBench.Truth truth(Output output) {
    return bench.cells().truth(output.emulator(), output.channel());
  }

  /** Makes a share of replies go wrong; late ones come 1.5 s late every 5 s. */
  void disturb(Noise noise, SplittableRandom random) {
    double share = random.nextDouble(0.01, 0.2);
    bench
        .network()
        .use(
            (address, request, instrument) -> {
              boolean hit = noise == Noise.LATE ? nowS >= nextLateS : random.nextDouble() < share;
              if (hit && noise == Noise.LOST && random.nextBoolean()) {
                return List.of();
              }
              byte[] reply = instrument.get();
              if (!hit || reply.length == 0) {
                return List.of(Cable.Arrival.prompt(reply));
              }
              nextLateS = nowS + 5;
              return switch (noise) {
                case LATE -> List.of(new Cable.Arrival(reply, 1.5));
                case DOUBLED -> List.of(Cable.Arrival.prompt(reply), Cable.Arrival.prompt(reply));
                case REORDERED -> List.of(new Cable.Arrival(reply, random.nextDouble(1, 12)));
                case LOST -> List.of();
                case GARBLED ->
                    List.of(Cable.Arrival.prompt(Arrays.copyOf(reply, reply.length / 2)));
              };
            });
  }

  void mend() {
    bench.network().use(Cable.SOUND);
    emulators.values().forEach(config -> bench.network().plugIn(config.address()));
  }

  /** A person sets a source meter's current at its front panel; 0 turns it off. */
  void byHand(Output output, double currentA) {
    try (Instrument instrument = instrument(emulators.get(output.emulator()))) {
      instrument.connect();
      Channel channel = instrument.channel(output.channel());
      channel.off();
      if (currentA != 0) {
        channel.arm(new ChannelLimits(2.5, 4.25, 2, 2));
        channel.apply(new Setpoint.Current(currentA, 4.2));
      }
    } catch (InstrumentException e) {
      throw new AssertionError(e);
    }
  }

  /** Puts a cell at a very different state of charge into a holder. */
  void swapCell(Output output) {
    SimulatedBench shelf =
        new SimulatedBench(
            new Simulation(1, 1, 1, truth(output).soc() < 0.6 ? 0.9 : 0.3), this::nowS);
    shelf.insertCell("shelf", "1", null);
    bench
        .cells()
        .restoreChannel(output.emulator(), output.channel(), shelf.saveChannel("shelf", "1"));
  }

  @Override
  public double nowS() {
    return nowS;
  }

  @Override
  public void advanceTo(double timeS) {
    nowS = Math.max(nowS, timeS);
  }

  @Override
  public Instrument instrument(InstrumentConfig config) {
    Instrument real =
        Drivers.of(config).create(config, new DriverContext(bench.cells(), name -> null, null));
    return watched(
        Instrument.class,
        real,
        (args, result, anyS) ->
            result instanceof Channel channel
                ? watched(
                    Channel.class,
                    channel,
                    (none, answer, tookS) -> {
                      if (answer instanceof Reading reading) {
                        deliveredAtReadingAh.put(
                            reading.voltageV(),
                            tookS > STALEST_S
                                ? Double.NaN
                                : truth(new Output(emulatorAt(config.address()), (String) args[0]))
                                    .deliveredAh());
                      }
                      return answer;
                    })
                : result);
  }

  private interface Afterwards {
    Object see(Object[] args, Object result, double tookS);
  }

  private <T> T watched(Class<T> type, T real, Afterwards afterwards) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, args) -> {
              try {
                double askedS = nowS;
                Object result = method.invoke(real, args);
                return afterwards.see(args, result, nowS - askedS);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }

  @Override
  public void close() {
    bench.close();
  }
}
