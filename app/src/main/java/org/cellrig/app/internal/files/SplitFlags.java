package org.cellrig.app.internal.files;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.app.internal.cli.Quantities;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.store.internal.life.SplitOptions;
import org.cellrig.store.internal.split.FoundCheckup;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that find the checkups in a cell's whole life, and the table of what they find. */
final class SplitFlags {
  @Option(
      names = "--split",
      description = "The files are one cell's life, or a part of it: find the checkups in them.")
  private boolean split;

  @Option(
      names = "--checkup-cycles",
      paramLabel = "N[-M]",
      split = ",",
      converter = Numbers.class,
      description = "Split, with these cycles as the checkups, such as 1-2,51,101.")
  private List<SplitOptions.Range> cycles = new ArrayList<>();

  @Option(
      names = "--checkup-steps",
      paramLabel = "N[-M]",
      split = ",",
      converter = Numbers.class,
      description = "Split, with these steps of the cycler's schedule as the checkups.")
  private List<SplitOptions.Range> steps = new ArrayList<>();

  @Option(
      names = "--checkup-every",
      paramLabel = "CYCLES",
      description = "Split, with one complete cycle in so many as a checkup.")
  private @Nullable Integer every;

  @Option(
      names = "--capacity",
      paramLabel = "AH",
      converter = Quantities.Capacity.class,
      description =
          "The cell's capacity when new, for equivalent cycles and to tell pulses from cycles.")
  private @Nullable Double capacityAh;

  /** A number, or two with a dash. */
  static final class Numbers implements ITypeConverter<SplitOptions.Range> {
    private static final Pattern RANGE =
        Pattern.compile("\\s*(\\d{1,9})(?:\\s*-\\s*(\\d{1,9}))?\\s*");

    @Override
    public SplitOptions.Range convert(String text) {
      Matcher match = RANGE.matcher(text);
      if (match.matches()) {
        int first = Integer.parseInt(match.group(1));
        int last = match.group(2) == null ? first : Integer.parseInt(match.group(2));
        if (first <= last) {
          return new SplitOptions.Range(first, last);
        }
      }
      throw new TypeConversionException(
          "'" + text + "' is not a number such as 51, or a rising range such as 10-14");
    }
  }

  boolean asked() {
    return split || every != null || !cycles.isEmpty() || !steps.isEmpty();
  }

  double capacityAh() {
    return capacityAh == null ? Double.NaN : capacityAh;
  }

  SplitOptions options() {
    SplitOptions options =
        new SplitOptions(
            cycles,
            steps,
            every == null ? OptionalInt.empty() : OptionalInt.of(every),
            capacityAh());
    if (every != null && (every < 1 || options.namesCheckups())) {
      throw new UsageException(
          every < 1
              ? "--checkup-every counts from 1"
              : "give --checkup-every, or name the cycles or steps, but not both");
    }
    return options;
  }

  static void print(List<FoundCheckup> found, PrintWriter out) {
    if (found.isEmpty()) {
      out.println("No checkup was found.");
      return;
    }
    Table table = new Table("Checkup", "Cycle", "Day", "Capacity (Ah)", "SOH (%)", "Tests");
    for (FoundCheckup it : found) {
      table.row(
          Integer.toString(it.checkup()),
          Objects.toString(it.cycle(), "-"),
          Table.number(it.days(), 1),
          Table.number(it.capacityAh(), it.capacityAh() < 0.1 ? 7 : 4),
          Table.percent(it.soh(), 1),
          it.tests());
    }
    table.print(out);
  }
}
