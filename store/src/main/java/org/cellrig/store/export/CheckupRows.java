package org.cellrig.store.export;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;
import org.cellrig.store.CheckupAge;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.tables.Csv;
import org.cellrig.store.internal.tables.ResultTables;
import org.jspecify.annotations.Nullable;

/**
 * Sums up each checkup by the full sweep that gave its capacity, and the opposite one most like it.
 */
final class CheckupRows {
  static final List<String> HEADINGS =
      List.of(
          "cell",
          "checkup",
          "cycle",
          "capacity_ah",
          "soh",
          "capacity_method",
          "charge_ah",
          "discharge_ah",
          "charge_wh",
          "discharge_wh",
          "coulombic_efficiency",
          "energy_efficiency",
          "r0_ohm",
          "days",
          "throughput_ah",
          "equivalent_cycles");

  private static final double SAME_TEMPERATURE_K = 5;

  private record Key(String cell, int checkup) {}

  private record Leg(Trace trace, Sweep sweep) {
    double energyWh() {
      double energyWh = 0;
      double beforeAh = 0;
      for (Trace.Point point : trace.points()) {
        energyWh +=
            sweep.covers(point.timeS()) ? point.voltageV() * (point.chargeAh() - beforeAh) : 0;
        beforeAh = point.chargeAh();
      }
      return Math.abs(energyWh);
    }

    boolean answers(Leg other) {
      return sweep.charging() != other.sweep.charging()
          && !(Math.abs(trace.temperatureC() - other.trace.temperatureC()) > SAME_TEMPERATURE_K);
    }
  }

  private CheckupRows() {}

  static List<String> write(StudyReader study, List<String> cells, Csv table) {
    ResultTables results = new ResultTables(study, cells);
    Map<Key, Double> r0Ohm = new HashMap<>();
    for (FittedModel model : results.models().values()) {
      model
          .summary()
          .checkups()
          .forEach(it -> r0Ohm.put(new Key(it.cell(), it.checkup()), it.r0Ohm()));
    }
    Map<Key, CheckupAge> ages = new HashMap<>();
    study.checkupAges().forEach(it -> ages.put(new Key(it.cell(), it.checkup()), it));
    Map<Key, StoredCheckup> stored = new HashMap<>();
    study.checkups().forEach(it -> stored.put(new Key(it.cell(), it.number()), it));
    for (Assessment checkup : results.checkups()) {
      Key key = new Key(checkup.findings().cell(), checkup.findings().number());
      StoredCheckup row = stored.get(key);
      write(checkup, row == null ? null : row.cycle(), r0Ohm.get(key), ages.get(key), table);
    }
    return results.warnings();
  }

  private static void write(
      Assessment checkup,
      @Nullable Integer cycle,
      @Nullable Double r0Ohm,
      @Nullable CheckupAge age,
      Csv table) {
    List<Leg> pair = pair(checkup);
    Optional<Leg> in = pair.stream().filter(leg -> leg.sweep().charging()).findFirst();
    Optional<Leg> out = pair.stream().filter(leg -> !leg.sweep().charging()).findFirst();
    double chargeAh = in.map(leg -> leg.sweep().movedAh()).orElse(Double.NaN);
    double dischargeAh = out.map(leg -> leg.sweep().movedAh()).orElse(Double.NaN);
    double chargeWh = in.map(Leg::energyWh).orElse(Double.NaN);
    double dischargeWh = out.map(Leg::energyWh).orElse(Double.NaN);
    table.row(
        checkup.findings().cell(),
        checkup.findings().number(),
        cycle,
        checkup.capacityAh(),
        checkup.soh(),
        checkup.measured() ? checkup.test() : null,
        chargeAh,
        dischargeAh,
        chargeWh,
        dischargeWh,
        dischargeAh / chargeAh,
        dischargeWh / chargeWh,
        r0Ohm,
        age == null ? null : age.days(),
        age == null ? null : age.throughputAh(),
        age == null ? null : age.equivalentCycles());
  }

  private static List<Leg> pair(Assessment checkup) {
    List<Leg> legs = new ArrayList<>();
    for (Trace trace : checkup.findings().traces()) {
      checkup.fullSweeps(trace).forEach(sweep -> legs.add(new Leg(trace, sweep)));
    }
    if (legs.isEmpty()) {
      return legs;
    }
    legs.sort(
        Comparator.comparingDouble(leg -> Math.abs(leg.sweep().movedAh() - checkup.capacityAh())));
    Leg first = legs.get(0);
    return legs.stream()
        .filter(first::answers)
        .min(
            Comparator.comparing((Leg leg) -> leg.trace().recording() != first.trace().recording())
                .thenComparingLong(
                    leg ->
                        Math.round(
                            4
                                * Math.abs(
                                    Math.log(leg.sweep().currentA() / first.sweep().currentA()))))
                .thenComparingDouble(leg -> Math.abs(leg.sweep().endS() - first.sweep().startS())))
        .map(second -> List.of(first, second))
        .orElse(List.of(first));
  }
}
