package org.cellrig.drivers.neware;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.emulator.Rig;
import org.cellrig.drivers.internal.stepfile.StepFile;
import org.cellrig.drivers.internal.stepfile.StepFileChannel;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.State;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.drivers.internal.stepfile.StepFileReader;
import org.cellrig.drivers.internal.stepfile.StoredRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The emulator runs Neware's own step files, and the driver starts and stops only its own. */
class StepFilesTest {
  private static final String DISCHARGE =
      "2\"><Limit><Main><Curr Value=\"1000\"/><Time Value=\"36000\"/></Main>%s</Limit>";
  private static final String REST = "4\"><Limit><Main><Time Value=\"2000\"/></Main></Limit>";

  @TempDir Path folder;
  private final Rig rig = new Rig();
  private StepFileChannel channel;

  @BeforeEach
  void connect() throws Exception {
    InstrumentConfig config =
        Rig.config("neware", true, "21-1-1")
            .with("step_folder", folder.resolve("steps").toString())
            .with("step_folder_on_neware_pc", "D:\\R&D");
    channel = ((StepFileCycler) rig.connect(rig.serve(config))).stepFileChannel("21-1-1");
  }

  @AfterEach
  void close() {
    rig.close();
  }

  private static byte[] sample(String name) throws IOException {
    Path file =
        Path.of(System.getProperty("cellrig.shared", "../../shared"), "schedules", "samples", name);
    assumeTrue(Files.exists(file), "needs the makers' sample files in ../shared/schedules");
    return Files.readAllBytes(file);
  }

  private static byte[] file(String... steps) {
    StringBuilder xml = new StringBuilder("<root><config type=\"Step File\" version=\"17\">");
    xml.append("<Step_Info Num=\"").append(steps.length + 1).append("\">");
    for (int id = 1; id <= steps.length + 1; id++) {
      String step = id > steps.length ? "6\">" : steps[id - 1];
      xml.append("<Step%1$s Step_ID=\"%1$s\" Step_Type=\"%2$s</Step%1$s>".formatted(id, step));
    }
    return xml.append("</Step_Info></config></root>").toString().getBytes(US_ASCII);
  }

  private long start(String label, byte[] file) throws Exception {
    channel.write(label, file);
    channel.start(label);
    return channel.latestTest().id();
  }

  /** The last record of each step that has run. */
  private List<StoredRecord> stepEnds(long test) throws InstrumentException {
    List<StoredRecord> ends = new ArrayList<>();
    StoredRecord last = null;
    for (List<StoredRecord> batch = channel.records(test, 0);
        !batch.isEmpty();
        batch = channel.records(test, last.seq())) {
      for (StoredRecord record : batch) {
        if (last != null && (record.step() != last.step() || record.cycle() != last.cycle())) {
          ends.add(last);
        }
        last = record;
      }
    }
    ends.add(last);
    return ends;
  }

  @Test
  void runsNestedLoopsInTheOrderOfTheRealTestsRecords() throws Exception {
    long test = start("nested", sample("neware-nested-loops.xml"));
    rig.advance(26_000);
    List<StoredRecord> ends = stepEnds(test);
    assertThat(ends.stream().map(end -> end.cycle() + "/" + end.step()))
        .startsWith("1/1 1/2 1/3 1/4 1/5 1/6 1/7 2/7 2/9 2/10 2/11 2/12 3/9".split(" ", -1));
    assertThat(ends.get(0).timeS()).isEqualTo(300);
    assertThat(ends.get(1).currentA()).isCloseTo(-0.5, within(0.001));
    assertThat(ends.get(1).voltageV()).isBetween(2.45, 2.5);
    assertThat(ends.get(3).currentA()).isCloseTo(0.25, within(0.005));
    assertThat(ends.get(3).voltageV()).isCloseTo(4.2, within(0.002));
  }

  @Test
  void runsTheOtherSamplesInTheirUnits() throws Exception {
    long test = start("both-ways", sample("neware-cccv-both-ways.xml"));
    rig.advance(44_000);
    assertThat(channel.status().state()).isEqualTo(State.FINISHED);
    assertThat(stepEnds(test)).extracting(StoredRecord::step).containsExactly(1, 2, 3, 4);

    test = start("loop", sample("neware-cc-cv-loop.xml"));
    rig.advance(8100);
    assertThat(channel.status().state()).as("50 mAh is its limit").isEqualTo(State.PROTECTED);
    assertThat(stepEnds(test).get(0).stepAh()).isCloseTo(0.05, within(1e-4));

    test = start("condition", sample("neware-condition-and-range.xml"));
    rig.advance(3700);
    assertThat(stepEnds(test)).extracting(StoredRecord::step).containsExactly(1, 2, 3, 4, 5);
    assertThat(stepEnds(test).get(0).timeS()).isEqualTo(3600);
  }

  @Test
  void keepsAChargeInAVariableAndJumpsOnIt() throws Exception {
    String condition =
        "<Other><Cnd1 type=\"%s\" CmpType=\"4\" Jump_Line=\"%s\" Value=\"0\" Expression=\"%s\" GlobleUserID=\"71\"/></Other>";
    long test =
        start(
            "half",
            file(
                DISCHARGE.formatted(condition.formatted(23, 0, "DischargeAh")),
                DISCHARGE.formatted(condition.formatted(22, 4, "DischargeAh-0.49*User1")),
                REST,
                REST));
    rig.advance(100);
    assertThat(stepEnds(test)).extracting(StoredRecord::step).containsExactly(1, 2, 4);
    assertThat(stepEnds(test).get(1).timeS()).isEqualTo(18);
  }

  @Test
  void namesTheFileAsTheNewarePcSeesItAndStopsOnlyTheTestNamed() throws Exception {
    long first = start("first", file(REST));
    assertThat(rig.sent()).anyMatch(sent -> sent.contains("R&amp;D") && sent.contains("first.xml"));
    assertThat(channel.label(first)).isEqualTo("first");
    rig.advance(3);
    long second = start("25°C", file(DISCHARGE.formatted("")));
    assertThat(channel.label(first)).isEmpty();
    assertThat(channel.label(second)).matches("25.C");
    channel.stop(first);
    assertThat(channel.status().state()).isEqualTo(State.RUNNING);
    channel.stop(second);
    assertThat(channel.status().state()).isEqualTo(State.STOPPED);
  }

  @Test
  void refusesAFileThatIsMissingOrBadOrBeyondTheRatings() {
    assertThatThrownBy(() -> channel.start("missing")).hasMessageContaining("D:\\R&D\\missing.xml");
    for (byte[] bad :
        List.of(
            new byte[0],
            file("9\">"),
            file(DISCHARGE.formatted("").replace("1000", "6000")),
            file(
                "5\"><Limit><Other><Start_Step Value=\"1\"/><Cycle_Count Value=\"2\"/></Other></Limit>"))) {
      assertThatThrownBy(() -> start("bad", bad)).hasMessageContaining("does not start");
    }
  }

  @Test
  void readsOrRefusesADamagedFileAndNothingElse() throws Exception {
    byte[] whole = sample("neware-condition-and-range.xml");
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(damaged.length)] =
          (byte) "0123456789-\"<\u00e9".charAt(random.nextInt(14));
      try {
        StepFile read = StepFileReader.read(damaged);
        assertThat(read.steps()).hasSize(16);
      } catch (IllegalArgumentException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 199);
  }
}
