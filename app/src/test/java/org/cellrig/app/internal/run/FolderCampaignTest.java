package org.cellrig.app.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.cellrig.app.Cli;
import org.cellrig.app.Sql;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A campaign on {@code driver: folder}. */
class FolderCampaignTest {
  private static final String LAB =
      """
    instruments:
      exports: {driver: folder, path: from cycler, stopped_after: 5 s}
    channels:
      ch1: {instrument: exports, channel: "A1_*"%s}
    """;
  private static final String CAMPAIGN =
      """
    cell_type:
      capacity: 1.1 Ah
      cutoffs: {full: 4.2 V, empty: 2.7 V}
      trip_limits:
        min_voltage: 2.5 V
        max_voltage: 4.25 V
        max_charge_current: 2C
        max_discharge_current: 3C
        min_temperature: 0 degC
        max_temperature: 60 degC
    cells: {A1: ch1}
    """;
  private static final String SAMPLES =
      "SELECT voltage_v, current_a FROM samples ORDER BY recording, seq";

  @TempDir private Path folder;

  private Path campaign(String channelKeys) throws IOException {
    Files.writeString(folder.resolve("lab.yaml"), LAB.formatted(channelKeys));
    return Files.writeString(folder.resolve("campaign.yaml"), CAMPAIGN);
  }

  @Test
  void aLabThatCountsOnStoppingTheCyclerIsRefused() throws IOException {
    assertThat(Cli.run("check", campaign("")).exitCode()).isZero();
    Cli check = Cli.run("check", campaign(", stop_on_limit: true"));
    assertThat(check.exitCode()).isEqualTo(2);
    assertThat(check.err()).contains("cannot be started or stopped through its files");
  }

  @Test
  @Tag("long")
  void aFileThatGrowsThroughKillsEndsAsTheSamplesOfItsImport() throws Exception {
    Path export = Cli.shared("cycler-files/arbin/CS2_33_2_2_11.csv");
    Path imported = folder.resolve("imported.db");
    assertThat(Cli.run("import", export, "--cell", "A1", "--aging", "--db", imported).exitCode())
        .isZero();
    byte[] whole = Files.readAllBytes(export);
    Path growing = Files.createDirectory(folder.resolve("from cycler")).resolve("A1_life.csv");
    Path database = folder.resolve("followed.db");
    Path log = folder.resolve("run.log");
    Random random = new Random(15);
    int written = 0;
    for (int part = 1; part <= 3; part++) {
      Files.writeString(log, "");
      Process run = Cli.process(log, "run", campaign(""), "--db", database).start();
      try {
        await(run, log, () -> Files.readString(log).contains("onnected to exports"));
        for (int end = whole.length * part / 3; written < end; Thread.sleep(random.nextInt(200))) {
          int piece =
              Math.min(end - written, 1 + random.nextInt(random.nextBoolean() ? 50 : 20_000));
          Files.write(
              growing,
              Arrays.copyOfRange(whole, written, written + piece),
              StandardOpenOption.CREATE,
              StandardOpenOption.APPEND);
          written += piece;
        }
        int least = part < 3 ? 900 * part - 500 : Sql.rows(imported, SAMPLES).size();
        await(run, log, () -> Sql.number(database, "SELECT count(*) FROM samples") >= least);
        if (part == 3) {
          await(run, log, () -> Files.readString(log).contains("has stopped growing"));
        }
      } finally {
        run.destroyForcibly().waitFor();
      }
    }
    assertThat(Sql.rows(database, SAMPLES)).isEqualTo(Sql.rows(imported, SAMPLES));
    // A followed cell has a recording for each cycle, whose time begins where the last one's ended.
    assertThat(
            Sql.number(
                database,
                "SELECT total(span) FROM (SELECT max(time_s) AS span FROM samples GROUP BY recording)"))
        .isCloseTo(
            Sql.number(imported, "SELECT max(time_s) - min(time_s) FROM samples"), within(1e-3));
    assertThat(Sql.rows(database, "SELECT * FROM gaps")).isEmpty();
  }

  @Test
  @Tag("long")
  void aLimitThatWasPassedBetweenTwoExportsRaisesAnAlarm() throws Exception {
    Path export = Files.createDirectory(folder.resolve("from cycler")).resolve("A1_life.csv");
    StringBuilder rows = new StringBuilder("Time (s),Voltage (V),Current (A),Temperature (degC)\n");
    Path log = Files.createFile(folder.resolve("run.log"));
    Path database = folder.resolve("followed.db");
    Process run = Cli.process(log, "run", campaign(""), "--db", database).start();
    try {
      await(run, log, () -> Files.readString(log).contains("no file matches"));
      // Each export of an hour ends 20 degC warmer than the last, which is no fast rise.
      for (int minute = 0; minute < 120; minute++) {
        rows.append(60 * minute)
            .append(minute == 70 ? ",4.3,0," : ",4.1,0,")
            .append(10 + minute / 3.0)
            .append('\n');
        int count = minute + 1;
        if (count % 60 == 0) {
          Files.writeString(export, rows);
          await(run, log, () -> Sql.number(database, "SELECT count(*) FROM samples") == count);
        }
      }
      await(run, log, () -> Files.readString(log).contains("into the test"));
    } finally {
      run.destroyForcibly().waitFor();
    }
    assertThat(Files.readAllLines(log).stream().filter(line -> line.contains("Limit passed")))
        .singleElement()
        .asString()
        .contains("into the test", "4.3 V");
  }

  private static void await(Process run, Path log, Callable<Boolean> done) throws Exception {
    for (long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(5);
        !done.call();
        Thread.sleep(200)) {
      assertThat(run.isAlive() && System.nanoTime() < end).as(Files.readString(log)).isTrue();
    }
  }
}
