package org.cellrig.store.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Recording;
import org.jspecify.annotations.Nullable;

/** A list of files, each with its cell and checkup. */
public record Manifest(List<Item> items) {
  public Manifest {
    items = List.copyOf(items);
  }

  /**
   * One file.
   *
   * @param checkup null where none is stated
   * @param temperatureC NaN where none is stated
   */
  public record Item(Path file, String cell, @Nullable Integer checkup, double temperatureC) {}

  /** Reads the columns file, cell, checkup and temperature_degC, and no others. */
  public static Manifest read(Path file) {
    List<Item> items = new ArrayList<>();
    try (CSVParser rows =
        CSVFormat.DEFAULT.builder().setHeader().get().parse(Files.newBufferedReader(file))) {
      for (CSVRecord row : rows) {
        String temperature = row.get("temperature_degC");
        items.add(
            new Item(
                file.resolveSibling(row.get("file")),
                row.get("cell"),
                Integer.valueOf(row.get("checkup")),
                temperature.isBlank() ? Double.NaN : Double.parseDouble(temperature)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Manifest(items);
  }

  /** Loads every file that belongs to a checkup: cells in the order listed, checkups by number. */
  public List<Checkup> checkups(ReadOptions options) {
    Map<String, Map<Integer, List<Recording>>> cells = new LinkedHashMap<>();
    for (Item item : items) {
      if (item.checkup() != null) {
        cells
            .computeIfAbsent(item.cell(), cell -> new TreeMap<>())
            .computeIfAbsent(item.checkup(), number -> new ArrayList<>())
            .add(CyclerFile.load(item.file(), options, item.temperatureC()));
      }
    }
    List<Checkup> checkups = new ArrayList<>();
    cells.forEach(
        (cell, ages) -> ages.forEach((n, files) -> checkups.add(new Checkup(cell, n, files))));
    return checkups;
  }
}
