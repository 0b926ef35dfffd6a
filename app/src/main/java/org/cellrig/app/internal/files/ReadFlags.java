package org.cellrig.app.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.NaturalOrder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads cycler files. */
public final class ReadFlags {
  /** What the manifest of a folder of cycler files is called. */
  static final List<String> MANIFESTS = List.of("manifest.csv", "manifest.xlsx");

  @Option(
      names = "--column",
      paramLabel = "QUANTITY=HEADING",
      description =
          "The column that holds a quantity, such as current=I_cell, or temperature=none. "
              + "Quantities: time, step-time, current, voltage, temperature, ambient, step, cycle, "
              + "state, date, capacity, charge-capacity, discharge-capacity, "
              + "charge-current, discharge-current, record, frequency, channel.")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--unit",
      paramLabel = "QUANTITY=UNIT",
      description = "A column's unit, such as current=mA or time=min. It overrules the header.")
  private Map<String, String> units = new LinkedHashMap<>();

  @Option(
      names = "--positive",
      paramLabel = "charge|discharge|both",
      description = "What a positive current in the file does; both, if it has no sign.")
  private ReadOptions.@Nullable Sign positive;

  @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark.")
  private ReadOptions.@Nullable Decimal decimal;

  @Option(names = "--dates", paramLabel = "dmy|mdy|ymd", description = "The order within a date.")
  private ReadOptions.@Nullable DateOrder dates;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text's code page, such as windows-1250 or GBK.")
  private @Nullable String encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, or the file in a zip, to read.")
  private @Nullable String sheet;

  @Option(
      names = "--channel",
      paramLabel = "NAME",
      description = "The channel to read, in a file that holds several; an Arbin file's Test_ID.")
  private @Nullable String channel;

  /** Lists a folder's cycler files by name in its place, so that no shell is needed for it. */
  static List<Path> expand(List<Path> paths) {
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      if (!Files.isDirectory(path)) {
        files.add(path);
        continue;
      }
      try (Stream<Path> inside = Files.list(path)) {
        List<Path> found =
            inside
                .filter(Files::isRegularFile)
                .filter(file -> !String.valueOf(file.getFileName()).matches("(\\.|~\\$).*"))
                .filter(file -> !MANIFESTS.contains(String.valueOf(file.getFileName())))
                .sorted(Comparator.comparing(Path::toString, NaturalOrder.NAMES))
                .toList();
        if (found.isEmpty()) {
          throw new UsageException(path + ": the folder holds no cycler files");
        }
        files.addAll(found);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return files;
  }

  public ReadOptions options() {
    return new ReadOptions(columns, units, positive, decimal, dates, encoding, sheet, channel);
  }
}
