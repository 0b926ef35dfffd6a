package org.cellrig.scheduler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.emulation.MemoryBench;
import org.cellrig.drivers.internal.stepfile.StepFileChannel;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.drivers.internal.stepfile.StoredRecord;
import org.cellrig.drivers.internal.wire.Cable;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;

/** A {@link LabPc} with the real drivers, and an emulated Neware and chamber behind a cable. */
final class NewareLab implements LabPc.Outside, AutoCloseable {
  private static final AtomicInteger BENCHES = new AtomicInteger();
  private static final Pattern BARCODE = Pattern.compile("<start [^>]*barcode=\"([^\"]*)");
  private static final Pattern TEST_ID =
      Pattern.compile("<download [^>]*chlid=\"1\"[^>]*testid=\"(\\d+)");
  private static final String CELL_TYPE =
      """
      name: study
      lab: lab.yaml
      cell_type:
        name: M50
        capacity: 5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V, taper: C/10}
        trip_limits: {min_voltage: 2.3 V, max_voltage: 4.3 V, max_charge_current: 2C, max_discharge_current: 3C, min_temperature: 0 degC, max_temperature: 70 degC, max_temperature_rise: 10 degC/min}
      """;

  final MemoryBench bench;
  final LabPc pc;
  final LabPc.Run run;
  final Path folder;

  /** The barcode of every start that cellrig has sent. */
  final List<String> starts = new ArrayList<>();

  /** What happens to cellrig's requests. Those of other users of the Neware always arrive. */
  Cable cable = Cable.SOUND;

  /** How finely the emulators live. A 0.1 s record needs that. */
  double tickS = 1;

  Campaign campaign;

  private double nowS;
  private boolean otherUser;
  private final List<Long> ownTests = new ArrayList<>();

  NewareLab(Path folder, int channels, String plan) throws IOException {
    this.folder = Files.createDirectories(folder);
    String name = "neware" + BENCHES.incrementAndGet();
    StringBuilder lab = new StringBuilder("name: lab\nsimulation: {seed: 3, aging_factor: 20}\n");
    lab.append(
        """
        instruments:
          cycler: {driver: neware, address: 'tcp://cycler.%s.invalid:502', reports_temperature: true, max_current: 15 A, step_folder: '%s', step_folder_on_neware_pc: 'D:\\steps'}
        chambers:
          oven: {driver: watlow-f4t, address: 'tcp://oven.%1$s.invalid:502', min_temperature: 5 degC, max_temperature: 55 degC}
        channels:
        """
            .formatted(name, folder.resolve("steps")));
    for (int channel = 1; channel <= channels; channel++) {
      lab.append(
          "  ch%1$s: {instrument: cycler, channel: 21-1-%1$s%2$s}\n"
              .formatted(channel, plan.contains("degC") ? ", chamber: oven" : ""));
    }
    Files.writeString(folder.resolve("lab.yaml"), lab);
    campaign = read(plan);
    bench =
        new MemoryBench(
            name,
            campaign.lab().simulation(),
            () -> nowS,
            passS -> nowS += passS,
            variable -> null);
    campaign
        .lab()
        .channels()
        .forEach(
            channel -> bench.cells().insertCell("cycler", channel.channel(), channel.chamber()));
    for (InstrumentConfig instrument : campaign.lab().instruments()) {
      bench.serve(instrument);
    }
    bench
        .network()
        .use(
            (address, request, instrument) -> {
              if (otherUser) {
                return Cable.SOUND.carry(address, request, instrument);
              }
              note(new String(request, ISO_8859_1));
              return cable.carry(address, request, instrument);
            });
    pc = new LabPc(this, folder.resolve("bench"));
    run = pc.study(folder.resolve("lab.db"));
  }

  private void note(String request) {
    Matcher start = BARCODE.matcher(request);
    Matcher download = TEST_ID.matcher(request);
    if (request.contains("<cmd>start") && start.find()) {
      starts.add(start.group(1));
    } else if (request.contains("<cmd>download")
        && download.find()
        && !ownTests.contains(Long.valueOf(download.group(1)))) {
      ownTests.add(Long.valueOf(download.group(1)));
    }
  }

  Campaign read(String plan) {
    try {
      return CampaignFile.read(
          Files.writeString(folder.resolve("campaign.yaml"), CELL_TYPE + plan), Estimators.names());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public double nowS() {
    return nowS;
  }

  @Override
  public void advanceTo(double timeS) {
    while (tickS < 1 && nowS + tickS < timeS) {
      nowS += tickS;
      bench.cells();
    }
    nowS = Math.max(nowS, timeS);
  }

  @Override
  public Instrument instrument(InstrumentConfig config) {
    return Drivers.of(config)
        .create(config, new DriverContext(bench.cells(), variable -> null, null));
  }

  NewareLab boot() {
    pc.kill();
    run.start(campaign, folder.resolve("campaign.yaml"), true);
    return this;
  }

  /** Lets the run go on, with a commit every so often as in a real one. */
  boolean runUntil(BooleanSupplier condition, double mostS) {
    double endS = nowS + mostS;
    while (nowS < endS) {
      if (pc.runUntil(() -> condition.getAsBoolean() || awaitsCommit(), Math.min(600, endS - nowS))
          && condition.getAsBoolean()) {
        return true;
      } else if (pc.alive()) {
        run.commit();
        pc.runUntil(condition, 0.15);
      }
    }
    return false;
  }

  private boolean awaitsCommit() {
    return pc.alive()
        && !run.diskFull
        && run.active.cells().stream()
            .anyMatch(cell -> Math.abs(cell.dueS - cell.clock.nowS() - 0.1) < 1e-6);
  }

  void runFor(double durationS) {
    runUntil(() -> false, durationS);
  }

  boolean runUntilStep(String instruction) {
    return runUntil(
        () -> String.valueOf(run.cell("A").parts.recorder().instruction()).startsWith(instruction),
        86_400);
  }

  NewareLab finish() {
    if (!runUntil(run::allAtRest, 30 * 86_400)) {
      throw new AssertionError("the campaign does not end: " + run.cell("A").doing());
    }
    run.commit();
    return this;
  }

  Answer order(Order.Kind kind) {
    Answer answer = run.order(kind, "A", "");
    run.commit();
    return answer;
  }

  String state() {
    return run.cell("A").doing().state();
  }

  SimulatedBench.Truth truth() {
    return bench.cells().truth("cycler", "21-1-1");
  }

  /** What a person does at the Neware PC, on the first channel. */
  interface AtTheClient<T> {
    T act(StepFileChannel channel) throws InstrumentException, IOException;
  }

  <T> T atTheClient(AtTheClient<T> action) {
    otherUser = true;
    try (Instrument client =
        instrument(
            campaign.lab().instruments().stream()
                .filter(StepFileCycler::runsStepFiles)
                .findAny()
                .orElseThrow())) {
      client.connect();
      return action.act(((StepFileCycler) client).stepFileChannel("21-1-1"));
    } catch (InstrumentException | IOException e) {
      throw new AssertionError(e);
    } finally {
      otherUser = false;
    }
  }

  /** Starts somebody else's test, a rest of this length, and gives its number. */
  long startAnotherTest(long seconds) {
    String file =
        "<root><config type=\"Step File\" version=\"17\"><Step_Info Num=\"2\"><Step1 Step_ID=\"1\" Step_Type=\"4\">"
            + "<Limit><Main><Time Value=\""
            + 1000 * seconds
            + "\"/></Main></Limit></Step1>"
            + "<Step2 Step_ID=\"2\" Step_Type=\"6\"/></Step_Info></config></root>";
    return atTheClient(
        channel -> {
          channel.write("theirs", file.getBytes(ISO_8859_1));
          channel.start("theirs");
          return channel.latestTest().id();
        });
  }

  /** The tests of the first channel whose records cellrig has asked for. */
  List<Long> fetchedTests() {
    return ownTests;
  }

  /** How many of those tests' records have a current, as the Neware itself has them. */
  long recordsWithCurrent() {
    return atTheClient(
        channel -> {
          long count = 0;
          for (long test : ownTests) {
            List<StoredRecord> batch = channel.records(test, 0);
            for (;
                !batch.isEmpty();
                batch = channel.records(test, batch.get(batch.size() - 1).seq())) {
              count += batch.stream().filter(record -> Math.abs(record.currentA()) > 0.01).count();
            }
          }
          return count;
        });
  }

  List<String> rows(String query) {
    return rows(run.database, query);
  }

  static List<String> rows(Path database, String query) {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + database);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getString(column));
        }
        rows.add(row.toString());
      }
      return rows;
    } catch (SQLException e) {
      throw new AssertionError(query, e);
    }
  }

  double number(String query) {
    return Double.parseDouble(rows(query).get(0));
  }

  /** What is wrong with the first cell's log, by the emulator's own truth. */
  List<String> faults() {
    List<String> faults = new ArrayList<>();
    double storedAh = number("SELECT total(charge_ah) FROM steps WHERE cell = 'A'");
    // The simulated sensor is off by a fraction of a milliampere.
    if (Math.abs(storedAh - truth().deliveredAh())
        > 0.0005
            + 0.0006
                * number(
                    "SELECT total(end_s - start_s) FROM steps WHERE cell = 'A' AND charge_ah != 0")
                / 3600) {
      faults.add(storedAh + " Ah are stored, and " + truth().deliveredAh() + " were delivered");
    }
    long stored =
        Math.round(
            number("SELECT count(*) FROM samples WHERE cell = 'A' AND abs(current_a) > 0.01"));
    if (stored != recordsWithCurrent()) {
      faults.add(stored + " records with a current are stored, of " + recordsWithCurrent());
    }
    if (starts.stream().distinct().count() != starts.size()) {
      faults.add("a start was sent twice: " + starts);
    }
    if (number(
            "SELECT count(*) FROM (SELECT time_s - lag(time_s) OVER (PARTITION BY recording ORDER BY seq) AS s FROM samples) WHERE s < 0")
        > 0) {
      faults.add("time runs backwards");
    }
    faults.addAll(rows("SELECT instruction FROM steps WHERE end_s < start_s"));
    run.events.stream()
        .map(event -> event.message())
        .filter(message -> message.contains("nternal error"))
        .forEach(faults::add);
    return faults;
  }

  @Override
  public void close() {
    pc.close();
    bench.close();
  }
}
