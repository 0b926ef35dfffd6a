package org.cellrig.store.internal.electrodes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellrig.estimation.internal.modes.CheckupModes;
import org.cellrig.estimation.internal.modes.DegradationModes;
import org.cellrig.estimation.internal.modes.Electrodes;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.cellrig.store.files.internal.halfcells.HalfCellFile;

/** The electrode curves of a study's cells. A cell with none of its own has the whole study's. */
public final class StudyElectrodes {
  private static final String KEY = "electrodes/";

  private StudyElectrodes() {}

  /** Pairs two half-cell files, and hands over what was assumed in reading them. */
  public static Electrodes of(
      HalfCellFile negative, HalfCellFile positive, Consumer<String> warnings) {
    negative.warnings().forEach(warnings);
    positive.warnings().forEach(warnings);
    return new Electrodes(negative.curve(), positive.curve());
  }

  /** The entry that gives one cell its curves. */
  public static Entry ofCell(String cell, Electrodes electrodes) {
    return new Entry.StateSaved(KEY + cell, electrodes.toJson());
  }

  /** The entries that give these curves to every cell, those that are added later included. */
  public static List<Entry> ofAll(StudyReader study, Electrodes electrodes) {
    String json = electrodes.toJson();
    return Stream.concat(Stream.of(KEY), study.savedStates(KEY).keySet().stream())
        .distinct()
        .<Entry>map(key -> new Entry.StateSaved(key, json))
        .toList();
  }

  /** The curves of each cell that has any, by its name. */
  public static Map<String, Electrodes> remembered(StudyReader study) {
    Map<String, String> saved = study.savedStates(KEY);
    Map<String, Electrodes> parsed = new HashMap<>();
    Map<String, Electrodes> byCell = new TreeMap<>();
    for (Entry.CellAdded cell : study.cells()) {
      String json = saved.getOrDefault(KEY + cell.cell(), saved.get(KEY));
      if (json != null) {
        byCell.put(cell.cell(), parsed.computeIfAbsent(json, Electrodes::fromJson));
      }
    }
    return byCell;
  }

  /** The modes of those checkups whose cells have curves, by cell and number. */
  public static List<CheckupModes> modes(List<Findings> checkups, Map<String, Electrodes> curves) {
    Map<Electrodes, List<Findings>> alike = new LinkedHashMap<>();
    for (Findings checkup : checkups) {
      Electrodes electrodes = curves.get(checkup.cell());
      if (electrodes != null) {
        alike.computeIfAbsent(electrodes, key -> new ArrayList<>()).add(checkup);
      }
    }
    return alike.entrySet().stream()
        .flatMap(group -> DegradationModes.of(group.getValue(), group.getKey()).stream())
        .sorted(Comparator.comparing(CheckupModes::cell))
        .toList();
  }
}
