package org.cellrig.app.internal.schedule;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.app.Cli;
import org.cellrig.app.internal.schedule.Program.Exit;
import org.cellrig.app.internal.schedule.Program.Row;
import org.cellrig.app.internal.schedule.Program.Watch;
import org.cellrig.drivers.internal.stepfile.StepFile;
import org.cellrig.drivers.internal.stepfile.StepFileReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class ScheduleCommandTest {
  private static final List<String> MAKERS = List.of("neware", "biologic", "maccor", "table");
  private static final String AGING =
      "checkup: {every: 50 cycles or 4 weeks, tests: [hppc]}\naging: {protocol: cycle-aging}\nend: {checkups: 3}\n";

  @TempDir Path folder;

  private Cli schedule(String plan, String maker, Object... more) throws Exception {
    Stream<Object> words =
        Stream.of(
            "schedule",
            Campaigns.write(folder, plan),
            "--for",
            maker,
            "--out",
            folder.resolve("out"));
    return Cli.run(Stream.concat(words, Stream.of(more)).toArray());
  }

  private Path out(String name) {
    return folder.resolve("out").resolve(name);
  }

  @Test
  void theManualsTableSaysWhatBecomesOfEachStandardProtocol() throws Exception {
    String manual = Files.readString(Path.of("../docs/schedules.md"));
    String plan =
        "checkup: {tests: [full-charge, cycle-aging, drive-cycle-aging, capacity, low-current-ocv,"
            + " incremental-ocv, incremental-capacity, hppc]}";
    List<String> rows = new ArrayList<>();
    for (String maker : MAKERS) {
      JsonNode exact = schedule(plan, maker, "--json", "--force").json().get("schedules");
      JsonNode nearest =
          schedule(plan, maker, "--json", "--force", "--nearest").json().get("schedules");
      for (int i = 0; i < exact.size(); i++) {
        if (rows.size() == i) {
          rows.add("| `" + exact.get(i).get("protocol").asText() + "` |");
        }
        boolean offered = nearest.get(i).get("refusal").isNull();
        rows.set(
            i,
            rows.get(i)
                + (exact.get(i).get("refusal").isNull()
                    ? " yes |"
                    : offered ? " `--nearest` |" : " no |"));
      }
    }
    assertThat(manual).contains(rows);
  }

  @Test
  void keepsLoopsAndTakesItsLimitsAndRecordsFromTheCampaign() throws Exception {
    Cli cli = schedule(AGING, "neware", "--nearest", "--capacity", "1800mAh");
    assertThat(cli.exitCode()).isZero();
    assertThat(cli.out())
        .contains(
            "assume a capacity of 1.8 Ah",
            "9 passes",
            "after 28 days",
            "has yet been loaded",
            "step editor");
    assertThat(out("schedule-notes.txt")).content().contains("1.8 Ah", "has yet been loaded");
    List<StepFile.Step> steps =
        StepFileReader.read(Files.readAllBytes(out("cycle-aging.xml"))).steps();
    assertThat(steps).hasSize(6);
    assertThat(List.of(steps.get(4).loopTo(), steps.get(4).passes())).containsExactly(1, 50);
    assertThat(steps.get(2).protection())
        .isEqualTo(new StepFile.Protection(2.4, 4.3, -6, 3, 2.5, 60, 0.5));
    assertThat(steps.get(2).recording()).isEqualTo(new StepFile.Recording(20, 0.008, 0.02));
    List<Row> hppc = Readers.read(out("hppc.xml")).rows();
    assertThat(hppc.get(2).exits()).contains(new Exit(Watch.CHARGE, 0.18, 3));
    assertThat(hppc.get(4).recordS()).isEqualTo(0.1);

    schedule(AGING, "maccor");
    List<Row> rows = Readers.read(out("cycle-aging.000")).rows();
    assertThat(rows.get(7)).isEqualTo(Row.loop(2, 50));
    assertThat(rows.get(2).exits())
        .contains(
            new Exit(Watch.RISES_TO_V, 4.3, 8), new Exit(Watch.FALLS_TO_V, 2.4, 8),
            new Exit(Watch.RISES_TO_A, 3, 8), new Exit(Watch.RISES_TO_C, 60, 8));
    assertThat(out("cycle-aging.000"))
        .content()
        .contains("<StepType>AdvCycle<", "<ChanSafetyEnd>True")
        .endsWith(">\r\n");

    schedule(AGING, "biologic");
    assertThat(Files.readString(out("cycle-aging.mps"), ISO_8859_1))
        .contains(
            "\tEcell min = 2.40 V\r\n\tEcell max = 4.30 V\r\n\t|I| = 6000.000 mA\r\n",
            "max = 60.00 °C");
  }

  @Test
  void laysItsFilesOutAsTheMakersDo() throws Exception {
    schedule(AGING, "biologic");
    List<String> ours = new ArrayList<>(Readers.bioLogicTable(out("hppc.mps")).keySet());
    ours.removeIf(row -> row.matches("(lim|rec)[23]_.*"));
    assertThat(ours)
        .containsExactlyElementsOf(
            Readers.bioLogicTable(Cli.shared("schedules/samples/biologic-safety-limits.mps"))
                .keySet());
    assertThat(Readers.bioLogicTable(out("hppc.mps")).get("I Range"))
        .startsWith("1 A", "1 A", "10 mA", "1 A", "10 mA", "10 A");

    schedule(AGING, "maccor");
    assertThat(tagsOf(Cli.shared("schedules/samples/maccor-hppc.000")))
        .containsAll(tagsOf(out("hppc.000")));
    schedule(AGING, "neware");
    List<String> known = new ArrayList<>(List.of("Head_Info/Creator"));
    for (String sample : List.of("nested-loops", "cc-cv-loop")) {
      known.addAll(tagsOf(Cli.shared("schedules/samples/neware-" + sample + ".xml")));
    }
    assertThat(known).containsAll(tagsOf(out("cycle-aging.xml")));
    assertThat(out("cycle-aging.xml")).content().contains("\r\n  <config").endsWith("</root>");
  }

  private static List<String> tagsOf(Path file) throws Exception {
    return Readers.children(Readers.xml(file), "*").stream()
        .map(element -> element.getParentNode().getNodeName() + "/" + element.getTagName())
        .distinct()
        .toList();
  }

  @Test
  void refusesWhatAFormatCannotSayAndWritesTheRest() throws Exception {
    String plan =
        """
        checkup:
          tests:
            - capacity
            - {name: power, steps: [Discharge at 4 W for 1 min]}
            - {name: relax, steps: [Rest for 1 hour or until > 3.9 V]}
            - {name: fast, steps: [Discharge at 1C for 1 s (0.01 second period)]}
            - {name: hold, steps: [Hold at 3.7 V for 1 min]}
            - {name: soc, steps: [use: full-charge, Discharge at 1C until 3.8 V, Discharge at 1C until 30% SOC]}
            - {name: timed, steps: [repeat: {for: 1 day, steps: [use: cycle-aging]}]}
        """;
    Cli cli = schedule(plan, "neware");
    assertThat(cli.exitCode()).isEqualTo(2);
    assertThat(cli.err()).contains("6 of 7").doesNotContain("\tat ");
    assertThat(cli.out())
        .contains(
            "campaign.yaml:14: 'Discharge at 4 W for 1 min'",
            "Use a constant current",
            "ends a rest only on time",
            "every 0.1 s at most",
            "must charge or discharge",
            "does not count SOC",
            "with 'times'");
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("capacity.xml", "schedule-notes.txt");
    assertThat(schedule(plan, "maccor").err()).contains("power, hold, soc, timed");
  }

  @Test
  void namesStayTextAndAreSafeAsFileNames() throws Exception {
    String name = "../R&D <25°C> \"电池\"\\n\\u0001 and a very long tail";
    String test = "{name: \"%s\", steps: [Rest for 1 min]}";
    String plan =
        "checkup: {tests: [%s, %1$s, %s, %s]}"
            .formatted(
                test.formatted(name.replace("\"", "\\\"")),
                test.formatted("con"),
                test.formatted("电池"));
    for (String maker : MAKERS) {
      Cli cli = schedule(plan, maker);
      assertThat(cli.exitCode()).as(cli.err()).isZero();
    }
    assertThat(folder.resolve("out").toFile().list())
        .hasSize(17)
        .allMatch(file -> file.matches("[\\w-]{1,25}\\.\\w{3}"))
        .contains("con-2.xml", "protocol.mps");
    String stem = "R-D-25-C-and-a-very-long";
    Element remark = Readers.children(Readers.xml(out(stem + ".xml")), "Remark").get(0);
    assertThat(remark.getAttribute("Value")).startsWith("../R&D <25°C> \"电池\"");
    assertThat(Readers.children(Readers.xml(out(stem + ".000")), "desc").get(0).getTextContent())
        .contains("<25°C>");
    assertThat(Files.readString(out(stem + ".mps"), ISO_8859_1))
        .containsPattern("Comments : .*long tail\r\nMass");
  }

  @Test
  void writesTheAgingOfCellsThatAreOnlyFollowed() throws Exception {
    Path campaign = Campaigns.write(folder, AGING);
    Files.writeString(
        folder.resolve("lab.yaml"),
        """
        instruments: {cycler: {driver: neware, address: 'tcp://127.0.0.1:9'}}
        channels: {ch1: {instrument: cycler, channel: 21-1-1, accept: [no-temperature-sensor]}}
        """);
    Cli cli =
        Cli.run(
            "schedule", campaign, "--for", "neware", "--nearest", "--out", folder.resolve("out"));
    assertThat(cli.out()).contains("no temperature limit");
    assertThat(out("cycle-aging.xml")).content().contains("Cycle_Count").doesNotContain("<Temp>");
    assertThat(Cli.run("check", campaign).err())
        .contains("will not run on A1", "cellrig schedule", "step_folder");
  }

  @Test
  void replacesNoFileUnasked() throws Exception {
    schedule(AGING, "maccor");
    Files.writeString(out("cycle-aging.000"), "edited");
    Cli again = schedule(AGING, "maccor");
    assertThat(again.exitCode()).isEqualTo(2);
    assertThat(again.err()).contains("--force");
    assertThat(out("cycle-aging.000")).hasContent("edited");
  }
}
