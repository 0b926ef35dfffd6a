package org.cellrig.drivers.neware;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.stepfile.StepFile;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.State;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.drivers.internal.stepfile.StepFileReader;
import org.cellrig.drivers.internal.stepfile.StepFileRun;
import org.cellrig.drivers.internal.stepfile.StepFileRun.Point;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A channel of the emulated BTS Client, with the tests that it has run. */
final class EmulatedNewareChannel {
  private static final Logger LOG = LoggerFactory.getLogger(EmulatedNewareChannel.class);
  private static final long LARGEST_FILE_BYTES = 4 << 20;
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final EmulatorHost host;
  private final InstrumentConfig config;
  private final Channel source;
  private final StepFile builtIn;
  private final TemperatureInput sensor;
  private final LongSupplier testIds;
  private final Instant switchedOn = Instant.now();
  private final Map<Long, Test> tests = new HashMap<>();
  private @Nullable Test latest;

  EmulatedNewareChannel(
      EmulatorHost host, InstrumentConfig config, String name, LongSupplier testIds) {
    this.host = host;
    this.config = config;
    this.testIds = testIds;
    source = host.bench().channel(config.name(), name);
    builtIn = BuiltInSchedule.of(host.bench().truth(config.name(), name).capacityAh());
    sensor = TemperatureInput.of(config);
    if (host.runsFromTheStart(config, name) && !StepFileCycler.runsStepFiles(config)) {
      try {
        run(builtIn, "");
      } catch (InstrumentException e) {
        throw new IllegalStateException("a new simulated channel refused to start", e);
      }
    }
  }

  void tick() throws InstrumentException {
    if (latest != null) {
      latest.run().tick(host.nowS());
    }
  }

  /** Like the BTS Client, it gives the reason for a refusal only in its log. */
  boolean start(String path, String barcode) throws InstrumentException {
    if (!state().idle() || !path.toLowerCase(Locale.ROOT).endsWith(".xml")) {
      return false;
    }
    try {
      run(open(path), barcode);
      return true;
    } catch (IOException | IllegalArgumentException e) {
      LOG.warn("The emulated Neware does not start {}: {}", path, e.getMessage());
      return false;
    }
  }

  boolean stop() throws InstrumentException {
    if (latest != null) {
      latest.run().stop();
    }
    return true;
  }

  boolean resume() throws InstrumentException {
    if (latest == null || state() != State.PAUSED) {
      return false;
    }
    latest.run().resume();
    return true;
  }

  String workStatus() {
    return switch (state()) {
      case RUNNING, UNKNOWN -> "working";
      case PAUSED -> "pause";
      case FINISHED -> "finish";
      case STOPPED -> "stop";
      case PROTECTED -> "protect";
    };
  }

  /** The attributes of an {@code inquire} reply, which has only four decimals. */
  String live(boolean withBarcode) throws InstrumentException {
    Point now = latest != null && state() == State.RUNNING ? latest.run().now() : idle();
    return String.format(
        Locale.ROOT,
        "cycle_id=\"%d\" %s workstatus=\"%s\"%s current=\"%.4f\" voltage=\"%.4f\" capacity=\"%.4f\""
            + " totaltime=\"%.1f\" relativetime=\"%.1f\" auxtemp=\"%s\"%s log_code=\"%d\"",
        now.cycle(),
        now.step() > 0
            ? "step_id=\"" + now.step() + "\" step_type=\"" + now.type().word() + "\""
            : "step_type=\"--\"",
        workStatus(),
        withBarcode
            ? " barcode=\"" + Bts.escape(latest == null ? "" : latest.barcode()) + "\""
            : "",
        now.currentA(),
        now.voltageV(),
        now.stepAh(),
        now.testTimeS(),
        now.stepTimeS(),
        sensor.promised() ? counts(now) : "0",
        temperature(now),
        now.step() > 0 ? 102_000 : 0);
  }

  /** The attributes of an {@code inquiredf} reply. Test 0 is the latest. */
  String test(long id) {
    Test test = find(id);
    return test == null
        ? "testid=\"0\" count=\"0\""
        : "testid=\"" + test.id() + "\" count=\"" + test.run().records().size() + "\"";
  }

  boolean complete(long id) {
    Test test = find(id);
    return test == null || test.run().state().idle();
  }

  /** The {@code data} elements from a position, which counts from 1. */
  List<String> download(long id, long position, long count) {
    Test test = find(id);
    List<String> elements = new ArrayList<>();
    for (long seq = Math.max(1, position);
        test != null && seq <= test.run().records().size() && elements.size() < count;
        seq++) {
      Point record = test.run().records().get((int) seq - 1);
      elements.add(
          ("<data seqid=\"%s\" stepid=\"%s\" cycleid=\"%s\" steptype=\"%s\" testtime=\"%s\" atime=\"%s\""
                  + " volt=\"%s\" curr=\"%s\" cap=\"%s\"%s />")
              .formatted(
                  seq,
                  record.step(),
                  record.cycle(),
                  record.type().word(),
                  Math.round(record.stepTimeS() * 1000),
                  CLOCK.format(
                      switchedOn.plusMillis(
                          Math.round((test.startS() + record.testTimeS()) * 1000))),
                  (float) record.voltageV(),
                  (float) record.currentA(),
                  (float) record.stepAh(),
                  temperature(record)));
    }
    return elements;
  }

  /** Without a step folder, a path that this computer lacks stands for the built-in schedule. */
  private StepFile open(String path) throws IOException {
    boolean hasFolder = StepFileCycler.runsStepFiles(config);
    Path file = fileAt(path, hasFolder);
    if (file == null || !Files.isRegularFile(file)) {
      if (hasFolder) {
        throw new IOException("there is no such file");
      }
      return builtIn;
    } else if (Files.size(file) > LARGEST_FILE_BYTES) {
      throw new IOException("it is too large for a step file");
    }
    StepFile read = StepFileReader.read(Files.readAllBytes(file));
    for (StepFile.Step step : read.steps()) {
      if (step.currentA() > Cyclers.MAX_CURRENT.number(config)
          || step.voltageV() > Cyclers.MAX_VOLTAGE.number(config)) {
        throw new IOException("a step is beyond the channel's ratings");
      }
    }
    return read;
  }

  private @Nullable Path fileAt(String path, boolean hasFolder) {
    try {
      return hasFolder ? StepFolder.of(config).fileAt(path) : Path.of(path);
    } catch (InvalidPathException e) {
      return null;
    }
  }

  private void run(StepFile file, String barcode) throws InstrumentException {
    double nowS = host.nowS();
    Test test = new Test(testIds.getAsLong(), barcode, nowS, new StepFileRun(file, source, nowS));
    tests.put(test.id(), test);
    latest = test;
  }

  private State state() {
    return latest == null ? State.FINISHED : latest.run().state();
  }

  private Point idle() throws InstrumentException {
    Reading reading = source.read();
    return new Point(
        0, 1, StepFile.StepType.END, 0, 0, 0, reading.voltageV(), 0, reading.temperatureC());
  }

  private @Nullable Test find(long id) {
    return id == 0 ? latest : tests.get(id);
  }

  private String temperature(Point point) {
    return sensor.promised() ? " " + sensor.attribute() + "=\"" + counts(point) + "\"" : "";
  }

  private String counts(Point point) {
    return Float.toString((float) (point.temperatureC() * sensor.countsPerDegree()));
  }

  private record Test(long id, String barcode, double startS, StepFileRun run) {}
}
