package org.cellrig.store.internal.tables;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.internal.curves.PulseResponse;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Pulse;
import org.cellrig.estimation.signal.SocScale;
import org.cellrig.estimation.signal.Trace;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;

/** The pulses of HPPC and like tests, with their resistances and their power. */
public final class PulseTable {
  private static final String HEADINGS =
      "cell checkup soc temperature_c current_a ocv_v r0_ohm r_1s_ohm r_10s_ohm power_w cut_off_v"
          + " duration_s soh recording name time_s";

  private PulseTable() {}

  /** The pulses of one checkup, in the order of its recordings. None if it has not ended. */
  public static List<PulseRow> ofCheckup(StudyReader study, String cell, int checkup) {
    List<Assessment> all =
        Assessment.of(
            study.checkups(cell).stream().map(it -> study.findings(cell, it.number())).toList());
    CutOffs cutOffs = CutOffs.of(study, cell, all);
    return all.stream()
        .filter(it -> it.findings().number() == checkup)
        .flatMap(it -> rows(study, it, cutOffs).stream())
        .toList();
  }

  /** Writes the pulses of these checkups, and returns what is missing and why. */
  static List<String> write(StudyReader study, List<Assessment> checkups, CutOffs given, Writer out)
      throws IOException {
    List<PulseRow> rows = new ArrayList<>();
    checkups.stream()
        .collect(
            Collectors.groupingBy(it -> it.findings().cell(), TreeMap::new, Collectors.toList()))
        .forEach(
            (cell, own) -> {
              CutOffs cutOffs = given.or(CutOffs.of(study, cell, own));
              own.forEach(checkup -> rows.addAll(rows(study, checkup, cutOffs)));
            });
    write(rows, out);
    return warnings(rows);
  }

  public static void write(List<PulseRow> rows, Writer out) throws IOException {
    List<String> names = rows.stream().map(it -> it.cell() + it.name()).distinct().toList();
    Csv table = Csv.forSpreadsheet(out, names, HEADINGS.split(" ", -1));
    for (PulseRow it : rows) {
      table.row(
          it.cell(),
          it.checkup(),
          it.soc(),
          it.temperatureC(),
          it.currentA(),
          it.ocvV(),
          it.r0Ohm(),
          it.r1sOhm(),
          it.r10sOhm(),
          it.powerW(),
          it.cutOffV(),
          it.durationS(),
          it.soh(),
          it.recording(),
          it.name(),
          it.timeS());
    }
  }

  private static List<String> warnings(List<PulseRow> rows) {
    List<String> warnings = new ArrayList<>();
    if (rows.isEmpty()) {
      warnings.add(
          "no checkup has a pulse: a current of 2 to 60 s, after 20 s of rest or more."
              + " --cycles gives the resistance of ordinary cycles");
    }
    long cut = rows.stream().filter(it -> Double.isNaN(it.r10sOhm())).count();
    if (cut > 0) {
      warnings.add(
          (cut + " of " + rows.size() + " pulses ended before 10 s, as at a voltage limit,")
              + " so their r_10s_ohm and power_w are empty");
    }
    if (rows.stream().anyMatch(it -> Double.isNaN(it.cutOffV()))) {
      warnings.add(
          "power_w is empty where no full sweep shows the cell's cut-off."
              + " Give it with --min-voltage and --max-voltage");
    }
    return warnings;
  }

  private static List<PulseRow> rows(StudyReader study, Assessment checkup, CutOffs cutOffs) {
    Findings findings = checkup.findings();
    List<StoredRecording> recordings = study.recordingsOf(findings.cell(), findings.number());
    List<PulseRow> rows = new ArrayList<>();
    for (Trace trace : findings.traces()) {
      List<Pulse> steps =
          trace.pulses().stream().filter(it -> PulseResponse.isShort(trace, it)).toList();
      if (steps.isEmpty()) {
        continue;
      }
      StoredRecording recording = recordings.get(trace.recording());
      Optional<SocScale> scale = checkup.scale(trace);
      List<List<Sample>> around = around(study, recording.id(), steps);
      for (int k = 0; k < steps.size(); k++) {
        Pulse step = steps.get(k);
        boolean charging = step.currentA() > 0;
        double cutOffV = charging ? cutOffs.fullV() : cutOffs.emptyV();
        double soc = scale.map(it -> it.soc(step.timeS(), step.chargeAh())).orElse(Double.NaN);
        PulseResponse.of(step, around.get(k))
            .map(
                it ->
                    new PulseRow(
                        findings.cell(),
                        findings.number(),
                        soc,
                        step.temperatureC(),
                        step.currentA(),
                        it.ocvV(),
                        step.r0Ohm(),
                        it.r1sOhm(),
                        it.r10sOhm(),
                        it.powerW(cutOffV, charging),
                        cutOffV,
                        it.durationS(),
                        checkup.soh(),
                        recording.id(),
                        recording.name(),
                        it.timeS()))
            .ifPresent(rows::add);
      }
    }
    return rows;
  }

  /** The samples around each step, in one pass that holds no others. */
  private static List<List<Sample>> around(StudyReader study, long recording, List<Pulse> steps) {
    List<List<Sample>> around = steps.stream().<List<Sample>>map(it -> new ArrayList<>()).toList();
    AtomicInteger open = new AtomicInteger();
    study.forEachSample(
        recording,
        sample -> {
          for (int k = open.get(); k < steps.size(); k++) {
            double sinceS = sample.timeS() - steps.get(k).timeS();
            if (sinceS < -PulseResponse.LEAD_S) {
              break;
            } else if (sinceS > PulseResponse.SPAN_S) {
              open.set(k + 1);
            } else {
              around.get(k).add(sample);
            }
          }
        });
    return around;
  }
}
