package org.cellrig.store.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.decoding.Lines;
import org.cellrig.store.files.internal.readings.FormulaGuard;
import org.cellrig.store.files.internal.readings.Heading;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Row;
import org.jspecify.annotations.Nullable;

/** A list of files, each with its cell and checkup. */
public record Manifest(List<Item> items) {
  public Manifest {
    items = List.copyOf(items);
  }

  /**
   * One file.
   *
   * @param checkup null for a file that is part of none
   * @param temperatureC NaN where none is stated
   */
  public record Item(Path file, String cell, @Nullable Integer checkup, double temperatureC) {}

  /** Where the columns are, from 0; the temperature's may be missing, and is then -1. */
  private record Places(
      char delimiter, int width, int file, int cell, int checkup, int temperature) {}

  /** Reads the columns file, cell, checkup and temperature_degC, in the options' encoding. */
  public static Manifest read(Path file, ReadOptions options) {
    Notes notes = new Notes(file);
    ReadOptions own =
        new ReadOptions(Map.of(), Map.of(), null, null, null, options.encoding(), null);
    List<Item> items = new ArrayList<>();
    try (InputFile input = InputFile.open(file, notes, fraction -> {});
        Lines lines = Lines.open(input, own)) {
      Row row = new Row(notes);
      Places places = findHeader(lines, row, notes);
      while (lines.next(row)) {
        row.split(places.delimiter());
        if (row.width() > 0 && !row.text(0).startsWith("# ")) {
          items.add(item(file, row, places, notes));
        }
        if (items.size() > Limits.MANIFEST_ROWS) {
          throw notes.error("it lists more than the limit of " + Limits.MANIFEST_ROWS + " files");
        }
      }
    } catch (IOException e) {
      throw notes.failure(e);
    }
    if (items.isEmpty()) {
      throw notes.error("it lists no files");
    }
    return new Manifest(items);
  }

  private static Places findHeader(Lines lines, Row row, Notes notes) throws IOException {
    while (lines.nextSheet().isPresent()) {
      for (int count = 0; count < Limits.PREAMBLE_LINES && lines.next(row); count++) {
        for (char delimiter : "\t;,".toCharArray()) {
          row.split(delimiter);
          List<String> names = row.texts().stream().map(Heading::name).toList();
          if (names.contains("file") && (names.contains("cell") || names.contains("checkup"))) {
            return places(row, delimiter, names, notes);
          }
        }
      }
    }
    throw notes.error("no header was found. A manifest begins: file,cell,checkup,temperature_degC");
  }

  private static Places places(Row row, char delimiter, List<String> names, Notes notes) {
    for (String name : List.of("file", "cell", "checkup")) {
      if (!names.contains(name) || names.indexOf(name) != names.lastIndexOf(name)) {
        throw notes.errorAt(row.number(), "the header needs one column named '" + name + "'");
      }
    }
    int temperature = Math.max(names.indexOf("temperaturedegc"), names.indexOf("temperaturec"));
    for (int column = 0; temperature < 0 && column < names.size(); column++) {
      if (names.get(column).matches("temp(erature)?(degf|f|k)?")) {
        throw notes.errorAt(
            row.number(),
            Notes.quote(row.text(column)) + " must be named temperature_degC, and be in degC");
      }
    }
    return new Places(
        delimiter,
        row.size(),
        names.indexOf("file"),
        names.indexOf("cell"),
        names.indexOf("checkup"),
        temperature);
  }

  private static Item item(Path manifest, Row row, Places places, Notes notes) {
    int lastRead =
        Math.max(
            Math.max(places.file(), places.cell()),
            Math.max(places.checkup(), places.temperature()));
    if (row.width() > places.width() && lastRead == places.width() - 1) {
      throw notes.errorAt(
          row.number(),
          "the row has more fields than the header. Put quotes round a value with a comma");
    }
    String name = FormulaGuard.restore(row.text(places.file()));
    String cell = FormulaGuard.restore(row.text(places.cell()));
    if (name.isEmpty() || cell.isEmpty()) {
      throw notes.errorAt(row.number(), "the row names no " + (name.isEmpty() ? "file" : "cell"));
    }
    String checkup = row.text(places.checkup());
    double number = Numbers.either(checkup);
    if (!checkup.isEmpty() && !(number >= 0 && number < 1e9 && number == Math.rint(number))) {
      throw notes.errorAt(
          row.number(),
          "checkup " + Notes.quote(checkup) + " is not a whole number such as 0 or 12");
    }
    String temperature = places.temperature() < 0 ? "" : row.text(places.temperature());
    double celsius = Numbers.either(temperature.replaceFirst("(?i) ?(°|deg)? ?C$", ""));
    if (!temperature.matches("(?i)|n/?a|nan|-")
        && !(Quantity.isPossibleTemperature(celsius) && celsius < 200)) {
      throw notes.errorAt(
          row.number(),
          "temperature " + Notes.quote(temperature) + " is not one in degC, such as 25");
    }
    return new Item(
        locate(manifest, name, row, notes),
        cell,
        checkup.isEmpty() ? null : (Integer) (int) number,
        celsius);
  }

  /** A path is relative to the manifest, with either kind of slash. */
  private static Path locate(Path manifest, String name, Row row, Notes notes) {
    try {
      Path file = manifest.resolveSibling(name.replace('\\', '/'));
      if (Files.isRegularFile(file)) {
        return file;
      }
    } catch (InvalidPathException e) {
      throw notes.errorAt(row.number(), Notes.quote(name) + " cannot be a file's name here");
    }
    boolean foreign = name.chars().anyMatch(c -> c > '~');
    throw notes.errorAt(
        row.number(),
        "there is no file "
            + Notes.quote(name)
            + ". Paths start from the manifest's folder"
            + (foreign ? ", and --encoding sets its code page" : ""));
  }
}
