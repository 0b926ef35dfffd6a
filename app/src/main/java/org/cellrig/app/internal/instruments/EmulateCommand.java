package org.cellrig.app.internal.instruments;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.BindException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.emulation.SerialNumber;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.labconfig.Lab;
import org.cellrig.labconfig.LabFile;
import org.cellrig.protocols.text.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code cellrig emulate} command. */
@Command(
    name = "emulate",
    description =
        "Serves a lab's instruments over their real wire protocols, with simulated cells and"
            + " chambers behind them, until Ctrl-C. It listens on this computer only.",
    footer = {
      "  cellrig emulate lab.yaml",
      "  cellrig emulate lab.yaml --at smu=serial://COM9 --log cells.csv"
    })
public final class EmulateCommand implements Callable<Integer> {
  private static final long LOG_PERIOD_MS = 50;

  @Parameters(paramLabel = "LAB", description = "The lab file.")
  private Path labFile;

  @Option(
      names = "--at",
      paramLabel = "NAME=ADDRESS",
      description =
          "Serve this instrument at another address, such as the far end of its serial cable; may be repeated.")
  private Map<String, String> addresses = new LinkedHashMap<>();

  @Option(
      names = "--serial-number",
      paramLabel = "NAME=NUMBER",
      description =
          "Give this instrument another serial number, as if it had been swapped; may be repeated.")
  private Map<String, Integer> serialNumbers = new LinkedHashMap<>();

  @Option(
      names = "--log",
      paramLabel = "FILE",
      description = "Write each cell's true state to this new CSV file, twenty times a second.")
  private @Nullable Path logFile;

  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    Lab lab = LabFile.read(labFile);
    long startNs = System.nanoTime();
    DoubleSupplier clockS = () -> (System.nanoTime() - startNs) / 1e9;
    SimulatedBench bench = new SimulatedBench(lab.simulation(), clockS);
    try (EmulatorHost host = new EmulatorHost(bench, clockS, System::getenv)) {
      for (Lab.ChannelSpec channel : lab.channels()) {
        bench.insertCell(channel.instrument(), channel.channel(), channel.chamber());
        if (channel.schedule() != null) {
          host.leaveIdle(channel.instrument(), channel.channel());
        }
      }
      List<String> lines = serve(lab, host);
      try (TruthLog log = logFile == null ? null : new TruthLog(logFile, bench, lab.channels())) {
        PrintWriter out = command.commandLine().getOut();
        lines.forEach(out::println);
        out.println("Ready. The cells and chambers are simulated. Stop with Ctrl-C.");
        out.flush();
        while (true) {
          if (log != null) {
            log.append();
          }
          Thread.sleep(LOG_PERIOD_MS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return 0;
    }
  }

  private List<String> serve(Lab lab, EmulatorHost host) throws IOException {
    List<String> real =
        lab.instruments().stream()
            .filter(config -> !config.simulated() && !config.address().startsWith("file:"))
            .map(InstrumentConfig::name)
            .toList();
    if (real.isEmpty()) {
      throw new UsageException(
          labFile
              + ": every instrument is simulated or a folder, so 'cellrig run' needs no emulator");
    }
    requireKnown("--at", addresses.keySet(), real);
    requireKnown("--serial-number", serialNumbers.keySet(), real);

    List<String> lines = new ArrayList<>();
    for (InstrumentConfig config : lab.instruments()) {
      String place =
          real.contains(config.name()) ? "at " + serve(config, host) : "needs no emulator";
      lines.add(config.name() + " (" + config.driver() + ") " + place);
    }
    return lines;
  }

  private static void requireKnown(String flag, Set<String> names, List<String> instruments) {
    for (String name : names) {
      if (!instruments.contains(name)) {
        throw new UsageException(flag + ": " + Spelling.unknown("instrument", name, instruments));
      }
    }
  }

  private String serve(InstrumentConfig config, EmulatorHost host) throws IOException {
    InstrumentConfig placed = config.at(addresses.getOrDefault(config.name(), config.address()));
    Integer serialNumber = serialNumbers.get(config.name());
    try {
      return host.serve(serialNumber == null ? placed : SerialNumber.set(placed, serialNumber))
          .address();
    } catch (IllegalArgumentException e) {
      throw new UsageException("--serial-number: " + e.getMessage());
    } catch (IOException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof BindException) {
          throw e;
        }
      }
      throw new UsageException(labFile + ": " + e.getMessage());
    }
  }
}
