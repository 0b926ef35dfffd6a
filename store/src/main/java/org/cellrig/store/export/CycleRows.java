package org.cellrig.store.export;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.ChargeCounter;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.tables.Csv;
import org.jspecify.annotations.Nullable;

/** Sums up each cycle of a recording. All its charging counts as one charge, CC and CV alike. */
final class CycleRows {
  static final List<String> HEADINGS =
      List.of(
          "cell",
          "recording",
          "name",
          "checkup",
          "cycle",
          "start_s",
          "duration_s",
          "charge_ah",
          "discharge_ah",
          "charge_wh",
          "discharge_wh",
          "coulombic_efficiency",
          "energy_efficiency",
          "resistance_ohm",
          "resistance_after_s",
          "v_min",
          "v_max",
          "temperature_max_c",
          "gaps");

  /** A direction that moved less than this share of the other's charge was not a half cycle. */
  private static final double HALF_CYCLE = 0.1;

  private final StoredRecording recording;
  private final Csv table;
  private final Map<Integer, Integer> cycleOfStep = new HashMap<>();
  private final ChargeCounter counter = new ChargeCounter();
  private @Nullable Sample last;
  private Cycle cycle = new Cycle(0, 0);

  private static final class Cycle {
    private final int number;
    private final double startS;
    private final DoubleSummaryStatistics voltageV = new DoubleSummaryStatistics();
    private final StepResistance resistance = new StepResistance();
    private double hottestC = Double.NEGATIVE_INFINITY;
    private double chargeAh;
    private double dischargeAh;
    private double chargeWh;
    private double dischargeWh;
    private int gaps;

    Cycle(int number, double startS) {
      this.number = number;
      this.startS = startS;
    }
  }

  private CycleRows(StoredRecording recording, Csv table) {
    this.recording = recording;
    this.table = table;
  }

  static void write(StudyReader study, StoredRecording recording, Csv table) {
    CycleRows rows = new CycleRows(recording, table);
    study.steps(recording.id()).forEach(step -> rows.cycleOfStep.put(step.step(), step.cycle()));
    study.forEachSample(recording.id(), rows::add);
    rows.endCycle();
  }

  private void add(Sample sample) {
    Sample before = last == null ? sample : last;
    if (last == null || sample.step() != before.step()) {
      int number = cycleOfStep.getOrDefault(sample.step(), cycle.number);
      if (last == null || number != cycle.number) {
        endCycle();
        cycle = new Cycle(number, before.timeS());
      }
    }
    double movedAh = counter.next(sample);
    double meanV =
        sample.step() == before.step()
            ? (before.voltageV() + sample.voltageV()) / 2
            : sample.voltageV();
    double currentA = sample.currentA() == 0 ? before.currentA() : sample.currentA();
    if (sample.afterGap()) {
      cycle.gaps++;
    } else if (currentA > 0) {
      cycle.chargeAh += movedAh;
      cycle.chargeWh += movedAh * meanV;
    } else {
      cycle.dischargeAh -= movedAh;
      cycle.dischargeWh -= movedAh * meanV;
    }
    cycle.voltageV.accept(sample.voltageV());
    cycle.hottestC =
        sample.temperatureC() > cycle.hottestC ? sample.temperatureC() : cycle.hottestC;
    cycle.resistance.add(before, sample);
    last = sample;
  }

  private void endCycle() {
    if (last == null) {
      return;
    }
    double smallerAh = Math.min(cycle.chargeAh, cycle.dischargeAh);
    boolean whole = smallerAh > HALF_CYCLE * Math.max(cycle.chargeAh, cycle.dischargeAh);
    table.row(
        recording.cell(),
        recording.id(),
        recording.name(),
        recording.checkup(),
        cycle.number,
        cycle.startS,
        last.timeS() - cycle.startS,
        cycle.chargeAh,
        cycle.dischargeAh,
        cycle.chargeWh,
        cycle.dischargeWh,
        whole ? cycle.dischargeAh / cycle.chargeAh : Double.NaN,
        whole ? cycle.dischargeWh / cycle.chargeWh : Double.NaN,
        cycle.resistance.ohm(),
        cycle.resistance.afterS(),
        cycle.voltageV.getMin(),
        cycle.voltageV.getMax(),
        cycle.hottestC,
        cycle.gaps);
  }
}
