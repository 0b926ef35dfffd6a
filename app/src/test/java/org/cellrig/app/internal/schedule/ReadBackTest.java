package org.cellrig.app.internal.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellrig.app.Cli;
import org.cellrig.app.Sql;
import org.cellrig.app.internal.schedule.Program.Exit;
import org.cellrig.app.internal.schedule.Program.Phase;
import org.cellrig.app.internal.schedule.Program.Row;
import org.cellrig.app.internal.schedule.Program.Watch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The readers understand the makers' files, and through them ours do what the protocols do. */
class ReadBackTest {
  @TempDir Path folder;

  private static List<Row> sample(String name) throws Exception {
    return Readers.read(Cli.shared("schedules/samples/" + name)).rows();
  }

  @Test
  void theReaderUnderstandsBioLogicsOwnFiles() throws Exception {
    List<Row> rows = sample("biologic-loop.mps");
    double hold = Double.POSITIVE_INFINITY;
    assertThat(rows)
        .extracting(Row::currentA)
        .containsExactly(0., .1, hold, 0., .2, hold, 0., -.2, .5, -.5, 0., 1., -1., hold);
    assertThat(rows.get(2).heldV()).isEqualTo(3.7);
    assertThat(rows.get(2).exits()).containsExactly(new Exit(Watch.TIME, 3600, 3));
    assertThat(rows.get(7).exits()).containsExactly(new Exit(Watch.FALLS_TO_V, 3.0, 8));
    assertThat(rows.get(10)).isEqualTo(Row.loop(8, 2));
    assertThat(rows.get(13).exits()).containsExactly(new Exit(Watch.TIME, 300, 9999));
    assertThat(sample("biologic-safety-limits.mps").get(2).exits())
        .containsExactly(new Exit(Watch.FALLS_TO_A, 0.05, 3));
  }

  @Test
  void theReaderUnderstandsMaccorsOwnFiles() throws Exception {
    List<Row> rows = sample("maccor-hppc.000");
    assertThat(rows).hasSize(96);
    assertThat(rows.get(0).exits())
        .containsExactly(
            new Exit(Watch.TIME, 10_800, 1),
            new Exit(Watch.RISES_TO_V, 4.4, 69),
            new Exit(Watch.FALLS_TO_V, 2, 69));
    assertThat(rows.get(1).recordS()).isEqualTo(0.01);
    assertThat(List.of(rows.get(4).currentA(), rows.get(4).heldV())).containsExactly(0.1429, 4.2);
    assertThat(rows.get(7)).isEqualTo(Row.loop(4, 2));
    assertThat(rows.get(11).exits())
        .contains(new Exit(Watch.TIME, 30, 12), new Exit(Watch.FALLS_TO_V, 2.7, 16));
    assertThat(rows.get(15)).isEqualTo(Row.loop(10, 20));
    assertThat(List.of(rows.get(16).currentA(), rows.get(16).heldV())).containsExactly(-0.333, 2.7);
    assertThat(sample("maccor-nested-loops.000"))
        .filteredOn(row -> row.passes() > 0)
        .hasSizeGreaterThan(1);
  }

  @Test
  void theStandardProtocolsGiveTheCurrentsOfADrivenChannel() throws Exception {
    Path campaign =
        Campaigns.write(
            folder,
            "checkup: {tests: [capacity, cycle-aging, low-current-ocv, hppc, incremental-capacity, incremental-ocv]}");
    List<List<Phase>> driven = driven(campaign);
    for (String maker : List.of("maccor", "table", "biologic --ec-lab --decimal-comma", "neware")) {
      List<List<Phase>> played = played(campaign, maker);
      int exact = maker.equals("neware") ? 3 : maker.startsWith("biologic") ? 4 : 6;
      for (int test = 0; test < driven.size(); test++) {
        // After a nearest form, the first charge begins from another state.
        int first = test > exact ? 1 : 0;
        List<Phase> expected = driven.get(test).stream().skip(first).toList();
        List<Phase> actual = played.get(test).stream().skip(first).toList();
        // A nearest form differs only once the cell is near a cut-off.
        int alike =
            test < exact ? Math.max(expected.size(), actual.size()) : expected.size() * 2 / 5;
        assertAlike(
            maker + ", test " + test,
            actual.stream().limit(alike).toList(),
            expected.stream().limit(alike).toList());
        assertThat(netAh(actual))
            .as(maker + ", test " + test)
            .isCloseTo(netAh(expected), within(0.02));
      }
    }
  }

  @Test
  void nestedLoopsAndEndsOnSocGiveThemToo() throws Exception {
    Random random = new Random(5);
    String tests =
        IntStream.range(0, 8)
            .mapToObj(
                test ->
                    "{name: t%s, steps: [Charge at 1C until 4.2 V, Hold at full until C/10, Rest for 20 s, Discharge at 1C until 60%% SOC, %s, %s]}"
                        .formatted(test, loop(random, 1 + test % 5), ending(test)))
            .collect(Collectors.joining(", "));
    Path campaign = Campaigns.write(folder, "checkup: {tests: [" + tests + "]}");
    List<List<Phase>> driven = driven(campaign);
    for (String maker : List.of("neware", "biologic", "maccor", "table")) {
      List<List<Phase>> played = played(campaign, maker);
      for (int test = 0; test < driven.size(); test++) {
        assertAlike(maker + ", test " + test, played.get(test), driven.get(test));
      }
    }
  }

  private static String loop(Random random, int depth) {
    String step =
        List.of(
                "Discharge at C/3 for 20 s",
                "Charge at 700 mA for 0.2% SOC",
                "Discharge at 1C for 5 mAh or for 1 min")
            .get(random.nextInt(3));
    String inner = depth > 1 ? loop(random, depth - 1) : "Rest for 7 s";
    return "{repeat: {times: %s, steps: [%s, %s]}}"
        .formatted(depth > 2 ? 2 : 1 + random.nextInt(3), step, inner);
  }

  private static String ending(int test) {
    return List.of(
            "{repeat: {until: 20% SOC, steps: [Discharge at 1C for 7% SOC or until 20% SOC, Rest for 30 s]}}",
            "{repeat: {for: 100 s, steps: [Discharge at 1C for 10 s, Rest for 20 s]}}",
            "{repeat: {times: 3, steps: [Discharge at 1C until 25% SOC, Charge at 1C until 30% SOC]}}",
            "Discharge at 1C until 3.3 V, Hold at 3.3 V for 2 min, Discharge CC-CV at 1C until empty")
        .get(test % 4);
  }

  private List<List<Phase>> driven(Path campaign) {
    Path database = folder.resolve("driven.db");
    Cli run = Cli.run("run", campaign, "--db", database, "--speed", "max", "--no-dashboard");
    assertThat(run.exitCode()).as(run.err()).isZero();
    List<List<Phase>> tests = new ArrayList<>();
    for (String recording :
        Sql.rows(database, "SELECT recording FROM recordings WHERE checkup = 0 ORDER BY 1")) {
      tests.add(
          Phase.joined(
              Sql.rows(
                      database,
                      "SELECT end_s - start_s, charge_ah FROM steps WHERE recording = "
                          + recording
                          + " ORDER BY step")
                  .stream()
                  .map(row -> row.split("\\|", -1))
                  .map(row -> new Phase(Double.parseDouble(row[0]), Double.parseDouble(row[1])))
                  .toList()));
    }
    return tests;
  }

  private List<List<Phase>> played(Path campaign, String maker) throws Exception {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "schedule",
                campaign,
                "--json",
                "--nearest",
                "--out",
                folder.resolve(maker),
                "--for"));
    words.addAll(List.of(maker.split(" ", -1)));
    Cli written = Cli.run(words.toArray());
    assertThat(written.exitCode()).as(written.err()).isZero();
    Program.Cell cell = new Program.Cell(Campaigns.CELL);
    List<List<Phase>> tests = new ArrayList<>();
    for (var schedule : written.json().get("schedules")) {
      tests.add(cell.play(Readers.read(Path.of(schedule.at("/files/0").asText()))));
    }
    return tests;
  }

  private static double netAh(List<Phase> phases) {
    return phases.stream().mapToDouble(Phase::chargeAh).sum();
  }

  /** To 0.2 % of the capacity, and to the time that the slow end of a charge takes for that. */
  private static void assertAlike(String what, List<Phase> actual, List<Phase> expected) {
    assertThat(actual.stream().map(Phase::direction).toList())
        .as(what)
        .isEqualTo(expected.stream().map(Phase::direction).toList());
    for (int i = 0; i < expected.size(); i++) {
      Phase phase = expected.get(i);
      double slackAh = phase.durationS() <= 60 ? 0.0006 : 0.004;
      double slackS = phase.direction() == 0 || phase.durationS() <= 60 ? 3.1 : 45;
      assertThat(actual.get(i).chargeAh())
          .as(what + ", phase " + i)
          .isCloseTo(phase.chargeAh(), within(slackAh));
      assertThat(actual.get(i).durationS())
          .as(what + ", phase " + i)
          .isCloseTo(phase.durationS(), within(slackS));
    }
  }
}
