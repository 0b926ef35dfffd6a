package org.cellrig.service.internal.dashboard;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.store.CheckupAge;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.tables.ResultTables;
import org.jspecify.annotations.Nullable;

/** A cell's measured checkups, with the figures of the {@code checkups} view. */
record Aging(String cell, @Nullable String group, List<Point> checkups) {
  /**
   * A checkup.
   *
   * @param excluded why it is kept out of fits, if it is
   */
  record Point(
      int checkup,
      double capacityAh,
      double soh,
      @Nullable Integer cycle,
      double days,
      double equivalentCycles,
      @Nullable String excluded) {}

  /** A checkup's resistance at 50 % SOC and the reference temperature. */
  record Resistance(String cell, int checkup, @JsonProperty("r0_ohm") double r0Ohm) {}

  /**
   * The resistances as the fit gives them to the report and the export.
   *
   * @param warnings why some are missing
   */
  record Resistances(List<Resistance> checkups, List<String> warnings) {
    static Resistances of(StudyReader study) {
      ResultTables results =
          new ResultTables(study, study.cells().stream().map(Entry.CellAdded::cell).toList());
      List<Resistance> rows =
          results.models().values().stream()
              .flatMap(model -> model.summary().checkups().stream())
              .map(it -> new Resistance(it.cell(), it.checkup(), it.r0Ohm()))
              .toList();
      return new Resistances(rows, results.warnings());
    }
  }

  static List<Aging> of(StudyReader study) {
    Map<List<?>, String> excluded = new HashMap<>();
    study.exclusions().forEach(it -> excluded.put(List.of(it.cell(), it.checkup()), it.reason()));
    List<StoredCheckup> checkups = study.checkups();
    List<CheckupAge> ages = study.checkupAges();
    Map<String, List<Point>> points = new HashMap<>();
    for (int k = 0; k < checkups.size(); k++) {
      StoredCheckup it = checkups.get(k);
      points
          .computeIfAbsent(it.cell(), cell -> new ArrayList<>())
          .add(
              new Point(
                  it.number(),
                  it.capacityAh(),
                  it.soh(),
                  it.cycle(),
                  ages.get(k).days(),
                  ages.get(k).equivalentCycles(),
                  excluded.get(List.of(it.cell(), it.number()))));
    }
    return study.cellDescriptions().stream()
        .map(it -> new Aging(it.cell(), it.group(), points.getOrDefault(it.cell(), List.of())))
        .toList();
  }
}
