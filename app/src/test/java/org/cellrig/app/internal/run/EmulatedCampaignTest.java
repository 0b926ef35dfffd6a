package org.cellrig.app.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.cellrig.app.Cli;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A campaign in real time over the wire, with {@code run} and {@code emulate} in two processes. */
class EmulatedCampaignTest {
  private static final double FULL_V = 4.2;
  private static final double WATCHDOG_S = 4;
  private static final List<String> DRIVEN = List.of("keithley", "maccor", "arbin");

  private static final String LAB =
      """
      instruments:
        maccor: {driver: maccor, address: '%s', binary_port: BINARY, watchdog: 4 s, temperature_input: 1}
        arbin: {driver: arbin, address: '%s', step_time_limit: 4 s, temperature_input: 1}
        neware: {driver: neware, address: '%s', reports_temperature: true}
        keithley: {driver: keithley-2400, address: 'SERIAL', timeout: 10 s}
      chambers:
        left: {driver: watlow-f4t, address: '%s', timeout: 10 s, band: 5 degC, min_temperature: 5 degC, max_temperature: 55 degC}
        right: {driver: espec, address: '%s', timeout: 10 s, pause: 0.01 s, band: 5 degC, min_temperature: 5 degC, max_temperature: 55 degC}
      channels:
        keithley: {instrument: keithley, chamber: left, temperature_from: left}
        maccor: {instrument: maccor, channel: 3, chamber: left}
        arbin: {instrument: arbin, channel: 2, chamber: right}
        neware: {instrument: neware, channel: 21-1-2}
      simulation: {capacity: 0.5 Ah, initial_soc: 72%%}
      """;

  private static final String CAMPAIGN =
      """
      cell_type:
        capacity: 0.5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V}
        trip_limits:
          min_voltage: 2.5 V
          max_voltage: 4.25 V
          max_charge_current: 3C
          max_discharge_current: 3C
          min_temperature: 0 degC
          max_temperature: 60 degC
      cells: {keithley: keithley, maccor: maccor, arbin: arbin, neware: neware}
      checkup:
        temperature: 29 degC
        soak: 1 second
        tests:
          - name: out and in
            steps:
              - Discharge at 2C for 14 seconds
              - Charge at 2C until 4.2 V
              - Hold at 4.2 V for 3 seconds
      logging: {sample_period: 0.2 s, interval: 1 s}
      """;

  @TempDir Path folder;
  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void endProcesses() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Test
  void survivesBeingKilledInMidChargeAndStoresWhatWasDelivered() throws Exception {
    Path campaign = Files.writeString(folder.resolve("campaign.yaml"), CAMPAIGN);
    Path db = folder.resolve("lab.db");
    EmulatedCells cells = emulate();

    Process run = start("run.log", "run", campaign, "--db", db);
    await(
        "every driven cell charges",
        run,
        () -> {
          for (String cell : DRIVEN) {
            if (cells.latest(cell).deliveredAh() < cells.lowestAh(cell) + 1.2 / 3600) {
              return false;
            }
          }
          return true;
        });
    run.destroyForcibly().onExit().join();
    double killedS = System.currentTimeMillis() / 1e3;

    await(
        "the source meter tapers",
        processes.get(1),
        () -> cells.latest("keithley").currentA() < 0.97);
    await(
        "the watchdogs' time is up",
        processes.get(1),
        () -> cells.latest("arbin").unixS() > killedS + WATCHDOG_S + 1);
    assertThat(cells.latest("keithley").voltageV()).isCloseTo(FULL_V, within(0.002));
    await(
        "the current stops",
        processes.get(1),
        () -> cells.latest("maccor").currentA() == 0 && cells.latest("arbin").currentA() == 0);
    double followedAh = cells.latest("neware").deliveredAh();

    Process resumed = start("run.log", "run", campaign, "--db", db);
    await(
        "the driven cells finish",
        resumed,
        () -> number(db, "SELECT count(*) FROM cell_status WHERE state = 'finished'") == 3);
    assertThat(Cli.run("stop", "neware", "--db", db).exitCode()).isZero();
    assertThat(resumed.waitFor(60, TimeUnit.SECONDS)).as(this::logs).isTrue();
    assertThat(resumed.exitValue()).as(this::logs).isZero();

    for (String cell : DRIVEN) {
      assertThat(cells.of(cell)).allMatch(row -> row.voltageV() <= FULL_V + 0.002);
      assertThat(cells.latest(cell).currentA()).isZero();
      assertStoredWhatWasDelivered(db, cell, cells);
    }
    assertFollowedWithoutLoss(db, cells, followedAh);
    assertThat(number(db, "SELECT count(DISTINCT cell) FROM samples WHERE chamber_c > 25.15"))
        .as("both chambers warmed")
        .isEqualTo(3);
  }

  @Test
  void aSignalOrARefusedRestartLeavesTheSerialSourceMeterOff() throws Exception {
    String slow = CAMPAIGN.replace("2C for 14 seconds", "C/2 for 30 minutes");
    Path campaign = Files.writeString(folder.resolve("campaign.yaml"), slow);
    EmulatedCells cells = emulate();
    Callable<Boolean> flows = () -> cells.latest("keithley").currentA() < 0;

    Process signalled = start("run.log", "run", campaign);
    await("current flows", signalled, flows);
    signalled.toHandle().destroy();
    assertThat(signalled.waitFor(60, TimeUnit.SECONDS)).as(this::logs).isTrue();
    await("the signal has stopped it", processes.get(1), () -> !flows.call());

    Process killed = start("run.log", "run", campaign);
    await("current flows again", killed, flows);
    killed.destroyForcibly().onExit().join();
    Files.writeString(campaign, slow + "mistake: 1\n");
    assertThat(start("run.log", "run", campaign).waitFor()).as(this::logs).isEqualTo(2);
    assertThat(logs()).contains("It is off now.");
    await("the refused run has stopped it", processes.get(1), () -> !flows.call());
  }

  private void assertStoredWhatWasDelivered(Path db, String cell, EmulatedCells cells)
      throws Exception {
    String where = " WHERE cell = '" + cell + "'";
    assertThat(number(db, "SELECT count(*) FROM gaps" + where)).as(this::logs).isEqualTo(1);
    String fromTo =
        "SELECT unixepoch(started_at, 'subsec') + start_s, unixepoch(started_at, 'subsec') + end_s";
    String ofCell = " JOIN recordings USING (cell, recording)" + where;
    double[] gap = rows(db, fromTo + " FROM gaps" + ofCell).get(0);
    // Only the Arbin has a counter that spans the gap.
    double unseenAh = cell.equals("arbin") ? 0 : cells.deliveredAh(cell, gap[0], gap[1]);
    double storedAh = 0;
    double deliveredAh = 0;
    for (double[] step : rows(db, fromTo + ", charge_ah FROM steps" + ofCell)) {
      boolean holdsGap = step[0] <= gap[0] && gap[0] < step[1];
      storedAh += Math.abs(step[2]);
      deliveredAh +=
          Math.abs(cells.deliveredAh(cell, step[0], step[1]) - (holdsGap ? unseenAh : 0));
    }
    double netErrorAh =
        number(db, "SELECT sum(charge_ah) FROM steps" + where)
            + unseenAh
            - cells.latest(cell).deliveredAh();
    // Steps this short feel every pause of a busy machine: at a reversal, 1 A in two steps.
    double allowedAh = 0.005 * deliveredAh + 2 * cells.longestStallS(cell) / 3600;
    System.out.printf(
        Locale.ROOT,
        "%s: stored charge is off by %+.2f %% in size and %+.2f %% net; longest stall %.2f s%n",
        cell,
        100 * (storedAh / deliveredAh - 1),
        100 * netErrorAh / deliveredAh,
        cells.longestStallS(cell));
    assertThat(deliveredAh).isGreaterThan(15.0 / 3600);
    assertThat(storedAh).as(cell).isCloseTo(deliveredAh, within(allowedAh));
    assertThat(netErrorAh).as(cell).isCloseTo(0, within(allowedAh));
  }

  private void assertFollowedWithoutLoss(Path db, EmulatedCells cells, double beforeResumingAh)
      throws Exception {
    String where = " WHERE cell = 'neware'";
    double currentA = cells.of("neware").get(0).currentA();
    assertThat(currentA).isPositive();
    assertThat(cells.of("neware")).as("undisturbed").allMatch(row -> row.currentA() == currentA);
    assertThat(number(db, "SELECT count(*) FROM gaps" + where)).isZero();
    double deliveredAh =
        currentA * number(db, "SELECT sum(duration_s) FROM recordings" + where) / 3600;
    double storedAh = number(db, "SELECT max(counter_ah) - min(counter_ah) FROM samples" + where);
    System.out.printf(
        Locale.ROOT,
        "neware: stored charge is off by %+.2f %%%n",
        100 * (storedAh / deliveredAh - 1));
    assertThat(storedAh)
        .isGreaterThan(beforeResumingAh)
        .isCloseTo(deliveredAh, withinPercentage(0.5));
  }

  /**
   * Starts the serial cable and the emulator, and points the lab file at the ports that it chose.
   */
  private EmulatedCells emulate() throws Exception {
    Path near = folder.resolve("near");
    Path far = folder.resolve("far");
    try {
      processes.add(
          new ProcessBuilder("socat", "pty,raw,echo=0,link=" + near, "pty,raw,echo=0,link=" + far)
              .start());
    } catch (IOException e) {
      abort("socat is not installed, so there is no serial port to test on");
    }
    await(
        "the serial ports exist", processes.get(0), () -> Files.exists(near) && Files.exists(far));
    String lab;
    try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      lab =
          LAB.replace("BINARY", Integer.toString(free.getLocalPort()))
              .replace("SERIAL", "serial://" + near);
    }
    Path labFile =
        Files.writeString(
            folder.resolve("lab.yaml"), lab.replace("%s", "tcp://127.0.0.1:0").formatted());
    Path truth = folder.resolve("cells.csv");
    Process emulator =
        start(
            "emulate.log", "emulate", labFile, "--at", "keithley=serial://" + far, "--log", truth);
    await(
        "the emulator is ready",
        emulator,
        () -> logs().contains("Ready") && Files.readAllLines(truth).size() > 8);
    Object[] addresses =
        Pattern.compile("tcp://\\S+").matcher(logs()).results().map(MatchResult::group).toArray();
    Files.writeString(labFile, lab.formatted(addresses));
    return new EmulatedCells(truth);
  }

  private Process start(String log, Object... args) throws IOException {
    Process process = Cli.process(folder.resolve(log), args).start();
    processes.add(process);
    return process;
  }

  private void await(String what, Process needed, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(180);
    while (!condition.call()) {
      assertThat(needed.isAlive() && System.nanoTime() < deadline)
          .as(() -> "waiting until " + what + "\n" + logs())
          .isTrue();
      Thread.sleep(100);
    }
  }

  private String logs() {
    StringBuilder text = new StringBuilder();
    for (String name : List.of("emulate.log", "run.log")) {
      try {
        text.append(Files.readString(folder.resolve(name)));
      } catch (IOException e) {
        text.append("no ").append(name);
      }
    }
    return text.toString();
  }

  private static double number(Path db, String query) throws SQLException {
    return rows(db, query).get(0)[0];
  }

  private static List<double[]> rows(Path db, String query) throws SQLException {
    List<double[]> rows = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + db);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      while (result.next()) {
        double[] row = new double[result.getMetaData().getColumnCount()];
        for (int i = 0; i < row.length; i++) {
          row[i] = result.getDouble(i + 1);
        }
        rows.add(row);
      }
    }
    return rows;
  }
}
