package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cellrig.estimation.Sample;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;

/**
 * A small study with groups whose file a simulation edits, and what really happened to its cells.
 */
final class EditedStudy {
  private static final String HEAD =
      """
      cell_type:
        capacity: 1 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V}
        trip_limits: {min_voltage: 2.5 V, max_voltage: 4.25 V, max_charge_current: 2C,
          max_discharge_current: 2C, min_temperature: 0 degC, max_temperature: %d degC}
      logging: {sample_period: 2 s, interval: 10 s}
      end: {checkups: 2}
      checkup:
        every: 2 cycles or 3 minutes
        temperature: 25 degC
        soak: 1 s
        tests: [%s]
      groups:
      """;
  private static final Map<String, String> TESTS =
      Map.of(
          "a", "{name: a, steps: [Rest for 20 s]}",
          "b", "{name: b, steps: [Discharge at 1C for 0.02 Ah, Rest for 7 s]}",
          "c", "{name: c, steps: [Charge at 1C for 72 s, Rest for 7 s]}");
  private static final List<String> AGING =
      List.of(
          "{temperature: 28 degC, soak: 1 s, steps: [Charge at 0.9C for 40 s, Discharge at 0.9C for 40 s]}",
          "{before: [Charge at 0.5C for 10 s], steps: [Discharge at 1C for 1% SOC, Charge at 1C for 1% SOC]}");

  /** Logged and delivered charge at one sample. */
  private record Count(Sample sample, double deliveredAh) {}

  final LabPc.Run run;
  final Path file;
  final Map<String, String> channelOf = new TreeMap<>();
  final List<String> tests = new ArrayList<>(List.of("a", "b", "c"));
  int maxTemperatureC = 60;
  private final Map<Entry, Double> deliveredAh = new IdentityHashMap<>();
  private final Map<Long, List<Count>> committed = new HashMap<>();
  private int comments;

  EditedStudy(LabPc pc, Path dir, String name) {
    file = dir.resolve(name + ".yaml");
    run = pc.study(dir.resolve(name + ".db"));
    run.store =
        commit ->
            entries -> {
              commit.accept(entries);
              for (Entry entry : entries) {
                if (entry instanceof Entry.SampleLogged logged) {
                  committed
                      .computeIfAbsent(logged.recording(), id -> new ArrayList<>())
                      .add(new Count(logged.sample(), deliveredAh.remove(entry)));
                }
              }
            };
  }

  /** Writes the file as it is now meant, each time with another comment, and reads it. */
  Campaign write() throws IOException {
    StringBuilder text = new StringBuilder("# edit " + comments++ + "\n");
    text.append(
        HEAD.formatted(
            maxTemperatureC, tests.stream().map(TESTS::get).collect(Collectors.joining(", "))));
    channelOf.forEach(
        (cell, channel) ->
            text.append(
                "  g%s: {cells: {%s: %s}, aging: %s}\n"
                    .formatted(cell, cell, channel, AGING.get(cell.charAt(0) % AGING.size()))));
    return CampaignFile.read(Files.writeString(file, text), List.of());
  }

  void saw(Entry.SampleLogged logged, double truthAh) {
    deliveredAh.put(logged, truthAh);
  }

  /** Outside its gaps, each recording holds the charge that was delivered. */
  void checkCharge() {
    try (StudyReader reader = run.study().reader()) {
      List<Entry.Gap> gaps = reader.gaps();
      committed.forEach(
          (recording, counts) -> {
            assertThat(reader.samples(recording, 0, Integer.MAX_VALUE))
                .as("samples stored")
                .hasSameSizeAs(counts);
            boolean anchored = false;
            int last = 0;
            double errorAh = 0;
            double allowedAh = 0;
            for (int seq = 0; seq < counts.size(); seq++) {
              Sample before = counts.get(Math.max(0, seq - 1)).sample();
              Sample sample = counts.get(seq).sample();

              if (sample.afterGap()
                  || Double.isNaN(before.counterAh())
                  || gaps.stream()
                      .anyMatch(
                          gap ->
                              gap.recording() == recording
                                  && gap.startS() < sample.timeS()
                                  && before.timeS() <= gap.endS())) {
                anchored = false;
              }
              if (Double.isNaN(counts.get(seq).deliveredAh())) {
                continue;
              }
              Count from = counts.get(last);
              last = seq;
              if (!anchored) {
                anchored = true;
                errorAh = 0;
                allowedAh = 0;
                continue;
              }
              double truthAh = counts.get(seq).deliveredAh() - from.deliveredAh();
              errorAh += sample.counterAh() - from.sample().counterAh() - truthAh;
              allowedAh += 0.01 * Math.abs(truthAh);
              // A count may be a late reply behind the truth, at either end of the stretch.
              if (Math.abs(errorAh) > allowedAh + 2 * 1.5 / 3600) {

                throw new AssertionError(
                    "logged less delivered charge is "
                        + 1000 * errorAh
                        + " mAh at "
                        + sample
                        + " of recording "
                        + recording
                        + " in "
                        + run.database.getFileName());
              }
            }
          });
    }
  }

  /** Each checkup has run the tests that were never taken out, to their last step. */
  void checkTests() {
    try (StudyReader reader = run.study().reader()) {
      List<StoredRecording> recordings = reader.recordings();
      for (StoredCheckup checkup : reader.checkups()) {
        List<String> whole =
            recordings.stream()
                .filter(
                    it ->
                        it.cell().equals(checkup.cell())
                            && Objects.equals(it.checkup(), checkup.number()))
                .filter(
                    it ->
                        reader.steps(it.id()).stream()
                            .anyMatch(step -> step.instruction().equals("Rest for 7 s")))
                .map(StoredRecording::name)
                .toList();
        assertThat(whole).as("tests run in %s", checkup).contains("b", "c");
      }
      assertThat(reader.cellStatuses())
          .allMatch(
              it -> it.state().equals(channelOf.containsKey(it.cell()) ? "finished" : "removed"));
      assertThat(recordings).as("recordings left open").allMatch(StoredRecording::ended);
    }
    assertThat(run.events).noneMatch(event -> event.message().contains("nternal error"));
  }
}
