package org.cellrig.store.files.internal.halfcells;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.cellrig.estimation.internal.modes.ElectrodeCurve;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.decoding.Lines;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Row;
import org.jspecify.annotations.Nullable;

/** An electrode curve as read from a text file or a workbook, and what was assumed on the way. */
public record HalfCellFile(ElectrodeCurve curve, List<String> warnings) {
  /** No electrode lies further than this from lithium, so larger numbers are millivolts. */
  private static final double HIGHEST_V = 6;

  private static final double LOWEST_V = -0.2;

  public HalfCellFile {
    warnings = List.copyOf(warnings);
  }

  public static HalfCellFile read(Path file) {
    Notes notes = new Notes(file);
    try (InputFile input = InputFile.open(file, notes, fraction -> {});
        Lines lines = Lines.open(input, ReadOptions.DETECT)) {
      return read(file, lines, notes);
    } catch (IOException e) {
      throw notes.failure(e);
    }
  }

  /** The same of a text that came from a file of this name. */
  public static HalfCellFile parse(String name, String text) {
    Path file = Path.of(name.replace('\\', '/'));
    Notes notes = new Notes(file);
    try (Lines lines = Lines.of(text, notes)) {
      return read(file, lines, notes);
    } catch (IOException e) {
      throw notes.failure(e);
    }
  }

  private static HalfCellFile read(Path file, Lines lines, Notes notes) throws IOException {
    while (lines.nextSheet().isPresent()) {
      HalfCellTable table = table(lines, notes);
      if (table != null && table.size() > 0) {
        ElectrodeCurve curve = curve(String.valueOf(file.getFileName()), table, notes);
        return new HalfCellFile(
            curve, notes.warnings().stream().map(it -> file + ": " + it).toList());
      }
    }
    throw notes.error(
        "no electrode curve was found. It needs two columns of numbers under a header such as"
            + " 'capacity,voltage' or 'stoichiometry,voltage'");
  }

  /** The rows under the last header before the first point, or else those of two bare columns. */
  private static @Nullable HalfCellTable table(Lines lines, Notes notes) throws IOException {
    Row row = new Row(notes);
    HalfCellTable named = null;
    HalfCellTable bare = null;
    for (int count = 0; lines.next(row); count++) {
      if (named != null && (named.add(row) || named.size() > 0)) {
        continue;
      }
      if (count < Limits.PREAMBLE_LINES) {
        named =
            HalfCellColumns.named(row, notes).map(it -> new HalfCellTable(it, notes)).orElse(named);
        if (bare == null) {
          bare = HalfCellColumns.unnamed(row).map(it -> new HalfCellTable(it, notes)).orElse(null);
        }
      }
      if (bare != null) {
        bare.add(row);
      }
    }
    if (named != null && named.size() > 0) {
      return named;
    }
    if (bare != null) {
      notes.warn("no heading was recognised, so the columns are read as capacity, then voltage");
    }
    return bare;
  }

  private static ElectrodeCurve curve(String name, HalfCellTable table, Notes notes) {
    List<HalfCellPoint> all = table.points();
    if (all.stream().map(HalfCellPoint::capacity).distinct().count()
        < ElectrodeCurve.FEWEST_POINTS) {
      throw notes.error(
          "a curve needs " + ElectrodeCurve.FEWEST_POINTS + " rows of different capacity, or more");
    }
    List<HalfCellPoint> points = Branches.one(all, notes);
    double[] capacity = points.stream().mapToDouble(HalfCellPoint::capacity).toArray();
    DoubleSummaryStatistics range = Arrays.stream(capacity).summaryStatistics();
    boolean whole = table.fraction() && points.size() == all.size() && range.getMin() > -0.01;
    double full = range.getMax() > 50 && range.getMax() <= 101 ? 100 : 1;
    boolean fraction = whole && range.getMax() <= 1.01 * full;
    double zero = table.counted() ? range.getMin() : 0;
    Arrays.setAll(capacity, k -> (capacity[k] - zero) / full);
    return ElectrodeCurve.of(name, capacity, volts(points, notes), fraction);
  }

  private static double[] volts(List<HalfCellPoint> points, Notes notes) {
    DoubleSummaryStatistics range =
        points.stream().mapToDouble(HalfCellPoint::voltage).summaryStatistics();
    double perVolt = range.getAverage() > 5 * HIGHEST_V ? 1000 : 1;
    if (range.getMin() < LOWEST_V * perVolt
        || range.getMax() > HIGHEST_V * perVolt
        || range.getMin() == range.getMax()) {
      throw notes.error(
          ("the voltage runs from " + Notes.number(range.getMin()))
              + (" to " + Notes.number(range.getMax()))
              + ", which is no electrode's potential against lithium in V or mV");
    }
    return points.stream().mapToDouble(it -> it.voltage() / perVolt).toArray();
  }
}
