package org.cellrig.app.internal.files;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Wildcards;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.Summary;
import org.cellrig.store.files.internal.readings.NoRowsYet;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.internal.split.FoundCheckup;
import org.cellrig.store.internal.split.SplitPreview;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code cellrig inspect} command. */
@Command(
    name = "inspect",
    description = "Reads cycler files without storing them, and says what they hold.",
    footer = {
      "  cellrig inspect export.xlsx",
      "  cellrig inspect logger.csv --column current=I_shunt --unit current=mA"
    })
public final class InspectCommand implements Callable<Integer> {
  @Parameters(
      parameterConsumer = Wildcards.class,
      arity = "1..*",
      paramLabel = "FILE",
      description = "Cycler files (native, text, Excel or zip), or folders of them.")
  private List<Path> files = List.of();

  @Mixin private SplitFlags splitting = new SplitFlags();
  @Mixin private ReadFlags reading = new ReadFlags();
  @Mixin private Output output;

  /** A file, and the checkups of the life that it is or begins. */
  private record Inspected(
      @JsonUnwrapped Summary summary,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<FoundCheckup> checkups,
      boolean hasTemperature) {
    Inspected(Summary summary, List<FoundCheckup> checkups) {
      this(summary, checkups, summary.columns().containsKey("temperature"));
    }
  }

  /** A file that cannot be read is reported, and does not keep the others from being read. */
  @Override
  public Integer call() {
    List<Inspected> summaries = new ArrayList<>();
    int exitCode = 0;
    for (Path path : ReadFlags.expand(files)) {
      try (Progress progress = new Progress("Reading");
          CyclerFile file = CyclerFile.read(path, reading.options(), progress::show)) {
        summaries.add(
            new Inspected(
                file.summary(), splitting.asked() ? List.of() : SplitPreview.ifALife(file)));
      } catch (DataFileException | UncheckedIOException e) {
        if (e.getCause() instanceof NoRowsYet empty) {
          summaries.add(new Inspected(empty.summary(path), List.of()));
        } else {
          exitCode = Math.max(exitCode, Failures.report(e, output.notes()));
        }
      }
    }
    for (Inspected file : summaries) {
      print(file.summary(), output.text());
      if (!file.checkups().isEmpty()) {
        output
            .text()
            .println(
                "It looks like a cell's whole life. import --split would find these checkups:");
        SplitFlags.print(file.checkups(), output.text());
      }
    }
    if (splitting.asked() && exitCode == 0) {
      List<FoundCheckup> found =
          SplitPreview.of(ReadFlags.expand(files), reading.options(), splitting.options());
      SplitFlags.print(found, output.text());
      summaries.set(0, new Inspected(summaries.get(0).summary(), found));
    }
    if (!summaries.isEmpty()) {
      output.json(summaries);
    }
    return exitCode;
  }

  private static void print(Summary file, PrintWriter out) {
    String columns =
        file.columns().entrySet().stream()
            .map(column -> column.getKey() + "=" + Notes.printable(column.getValue()))
            .collect(Collectors.joining(", "));
    out.println(file.file());
    out.println("  format   " + file.format());
    if (file.rows() == 0) {
      file.warnings().forEach(warning -> out.println("  rows     0: " + warning));
      return;
    }
    out.println("  columns  " + columns);
    if (file.startedAt() != null) {
      out.println("  started  " + file.startedAt());
    }
    out.printf(
        Locale.ROOT,
        "  rows     %d over %.1f s (%.2f h); steps: %d, cycles: %d%n",
        file.rows(),
        file.durationS(),
        file.durationS() / 3600,
        file.steps(),
        file.cycles());
    out.printf(Locale.ROOT, "  voltage  %.4f to %.4f V%n", file.vMin(), file.vMax());
    out.printf(Locale.ROOT, "  current  %.5g to %.5g A%n", file.iMinA(), file.iMaxA());
    out.printf(
        Locale.ROOT, "  charge   %.5g Ah in, %.5g Ah out%n", file.chargeAh(), file.dischargeAh());
    file.warnings().forEach(warning -> out.println("  warning  " + warning));
  }
}
