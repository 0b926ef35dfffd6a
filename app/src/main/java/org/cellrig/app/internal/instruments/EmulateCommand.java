package org.cellrig.app.internal.instruments;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.BindException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.EmulatorHost;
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
    for (String name : addresses.keySet()) {
      if (!real.contains(name)) {
        throw new UsageException("--at: " + Spelling.unknown("instrument", name, real));
      }
    }
    List<String> lines = new ArrayList<>();
    for (InstrumentConfig config : lab.instruments()) {
      String place =
          real.contains(config.name()) ? "at " + serve(config, host) : "needs no emulator";
      lines.add(config.name() + " (" + config.driver() + ") " + place);
    }
    return lines;
  }

  private String serve(InstrumentConfig config, EmulatorHost host) throws IOException {
    try {
      return host.serve(config.at(addresses.getOrDefault(config.name(), config.address())))
          .address();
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
