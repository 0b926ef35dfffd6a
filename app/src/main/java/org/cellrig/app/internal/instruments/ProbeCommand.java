package org.cellrig.app.internal.instruments;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.internal.wire.ListedPort;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.labconfig.InstrumentKeys;
import org.cellrig.labconfig.Lab;
import org.cellrig.labconfig.LabFile;
import org.cellrig.store.files.internal.readings.Notes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cellrig probe} command. */
@Command(
    name = "probe",
    description = "Identifies instruments and takes a reading. Switches nothing.",
    footer = {
      "  cellrig probe --ports",
      "  cellrig probe lab.yaml",
      "  cellrig probe --driver espec --at serial://COM4 --trace-wire",
      "  cellrig probe --driver watlow-f4 --at serial://COM3 --set modbus_address=2"
    })
public final class ProbeCommand implements Callable<Integer> {
  private static final Simulation WITHOUT_A_LAB = new Simulation(1, 5, 1, 0.5);

  @Parameters(
      paramLabel = "LAB",
      arity = "0..1",
      description = "A lab file; all its instruments are asked.")
  private @Nullable Path labFile;

  @Option(
      names = "--driver",
      paramLabel = "NAME",
      description = "Ask one instrument, with this driver.")
  private @Nullable String driver;

  @Option(
      names = "--at",
      paramLabel = "ADDRESS",
      description =
          "Its address: tcp://HOST:PORT, serial://COM3 or serial:///dev/ttyUSB0?baud=9600.")
  private @Nullable String address;

  @Option(
      names = "--channel",
      paramLabel = "NAME",
      description = "A channel to read; may be repeated. By default, all that it lists.")
  private List<String> channels = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "A key of its entry in a lab file, such as timeout=5s or followed=true; may be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--trace-wire",
      description = "Show every exchange on standard error, without secrets.")
  private boolean traceWire;

  @Option(names = "--ports", description = "List this computer's serial ports.")
  private boolean ports;

  @Mixin private Output output;

  @Override
  public Integer call() {
    if (ports) {
      if (labFile != null || driver != null) {
        throw new UsageException("--ports asks no instrument; give it by itself");
      }
      output.json(listPorts());
      return 0;
    }
    Lab lab = lab();
    SimulatedBench bench = new SimulatedBench(lab.simulation(), () -> 0);
    for (InstrumentConfig config : lab.instruments()) {
      config.channels().forEach(channel -> bench.insertCell(config.name(), channel, null));
    }
    DriverContext context =
        new DriverContext(bench, System::getenv, traceWire ? output.notes()::println : null);
    // A thread each, so that the time-outs of dead instruments do not add up.
    List<CompletableFuture<Probe>> asked =
        lab.instruments().stream()
            .map(
                config ->
                    CompletableFuture.supplyAsync(
                        () -> Probe.of(config, context), job -> new Thread(job).start()))
            .toList();
    List<Probe> probes = asked.stream().map(CompletableFuture::join).toList();
    probes.forEach(probe -> print(probe, output.text()));
    output.json(probes);
    List<String> errors = probes.stream().map(Probe::error).filter(Objects::nonNull).toList();
    errors.forEach(error -> output.notes().println("cellrig: " + plain(error)));
    return errors.isEmpty() ? 0 : Failures.FAILED;
  }

  private List<ListedPort> listPorts() {
    List<ListedPort> listed = ListedPort.all();
    if (listed.isEmpty()) {
      output.text().println("This computer lists no serial ports.");
    } else {
      Table table = new Table("Serial port", "Description");
      listed.forEach(port -> table.row(port.address(), Notes.printable(port.description())));
      table.print(output.text());
    }
    return listed;
  }

  private Lab lab() {
    if (labFile != null) {
      if (driver != null || address != null || !channels.isEmpty() || !settings.isEmpty()) {
        throw new UsageException(
            "--driver, --at, --channel and --set stand in for a lab file; give one or the other");
      }
      return LabFile.read(labFile);
    }
    if (driver == null) {
      listPorts();
      throw new UsageException(
          "give a lab file, or --driver NAME --at ADDRESS. The drivers are "
              + String.join(", ", Drivers.all().keySet()));
    }
    Map<String, String> keys = new LinkedHashMap<>(settings);
    keys.put("driver", driver);
    if (address != null) {
      keys.put("address", address);
    } else if (Drivers.all().containsKey(driver)
        && !driver.startsWith("simulated")
        && !keys.containsKey("path")) {
      throw new UsageException(
          "--driver needs --at ADDRESS, such as --at tcp://192.168.0.20:5025 or --at serial://COM3");
    }
    List<String> names =
        channels.isEmpty() && driver.equals("simulated")
            ? List.of("1")
            : channels.stream().distinct().toList();
    return new Lab(
        "bench",
        List.of(InstrumentKeys.read(driver, keys, names)),
        List.of(),
        List.of(),
        WITHOUT_A_LAB,
        null,
        null);
  }

  private static void print(Probe probe, PrintWriter out) {
    String identity = probe.identity();
    out.println(
        probe.name()
            + " ("
            + probe.driver()
            + "): "
            + (identity == null ? "NOT CONNECTED" : plain(identity)));
    if (probe instanceof Probe.OfChamber chamber && chamber.error() == null) {
      out.println(
          "  "
              + Table.number(chamber.temperatureC(), 1)
              + " degC, set-point "
              + Table.number(chamber.setpointC(), 1)
              + " degC, "
              + (chamber.alarm() == null ? "no alarm" : "ALARM: " + plain(chamber.alarm())));
    } else if (probe instanceof Probe.OfCycler cycler && !cycler.channels().isEmpty()) {
      Table table =
          new Table("Channel", "Voltage (V)", "Current (A)", "Temperature (degC)", "Output");
      for (Probe.OfChannel channel : cycler.channels()) {
        table.row(
            plain(channel.channel()),
            Table.number(channel.voltageV(), 4),
            Table.number(channel.currentA(), 6),
            Table.number(channel.temperatureC(), 1),
            plain(state(channel)));
      }
      table.print(out);
    }
    out.println();
  }

  private static String state(Probe.OfChannel channel) {
    if (channel.error() != null) {
      return "NOT READ: " + channel.error();
    }
    String state = Boolean.TRUE.equals(channel.outputOn()) ? "on" : "off";
    if (channel.fault() != null) {
      return state + ", FAULT: " + channel.fault();
    }
    return Double.isNaN(channel.voltageV())
        ? state + "; it cannot measure with its relay open"
        : state;
  }

  /** An instrument may send anything, and a terminal would act on control codes. */
  private static String plain(String text) {
    return text.replaceAll("[^ -~]", "?");
  }
}
