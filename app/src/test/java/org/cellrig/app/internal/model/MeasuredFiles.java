package org.cellrig.app.internal.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellrig.app.Cli;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;

/** Measured data in memory, without a database. */
final class MeasuredFiles {
  private MeasuredFiles() {}

  static Recording recording(Path file, double temperatureC) {
    try (CyclerFile read = CyclerFile.read(file, ReadOptions.DETECT)) {
      Samples.Builder samples = new Samples.Builder();
      read.forEach(samples::add);
      return new Recording(String.valueOf(file.getFileName()), temperatureC, samples.build());
    }
  }

  /** A data set's checkups: cells in the order listed, checkups by number. */
  static List<Checkup> checkups(String set) {
    Path manifest = Cli.shared("data/" + set + "/manifest.csv");
    Map<String, Map<Integer, List<Recording>>> cells = new LinkedHashMap<>();
    for (Manifest.Item item : Manifest.read(manifest, ReadOptions.DETECT).items()) {
      if (item.checkup() != null) {
        cells
            .computeIfAbsent(item.cell(), cell -> new TreeMap<>())
            .computeIfAbsent(item.checkup(), number -> new ArrayList<>())
            .add(recording(item.file(), item.temperatureC()));
      }
    }
    List<Checkup> checkups = new ArrayList<>();
    cells.forEach(
        (cell, ages) -> ages.forEach((n, files) -> checkups.add(new Checkup(cell, n, files))));
    return checkups;
  }
}
