package org.cellrig.app.internal.edit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.cellrig.app.internal.cli.Confirmation;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.edit.Edit;
import org.cellrig.store.internal.edit.StudyEditor;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code cellrig edit} command. */
@Command(
    name = "edit",
    description =
        "Removes, renames or reassigns recordings and cells, or keeps a checkup out of fits.",
    footer = {
      "  cellrig edit list --db lab.db",
      "  cellrig edit exclude --cell A1 --checkup 3 --reason \"door left open\" --db lab.db",
      "  cellrig edit reassign --recording 12 --to-cell A2 --to-checkup 1 --db lab.db",
      "  cellrig edit rename --cell A1 --to M50-01 --db lab.db",
      "  cellrig edit remove --recording 7 --db lab.db",
      "  cellrig edit undo --db lab.db"
    })
public final class EditCommand implements Runnable {
  /** What can be done, with the flags that each takes. */
  private enum Action {
    LIST("--cell"),
    REMOVE("--cell", "--checkup", "--recording"),
    RENAME("--cell", "--recording", "--to"),
    REASSIGN(
        "--cell",
        "--checkup",
        "--recording",
        "--to-cell",
        "--to-checkup",
        "--to-aging",
        "--to-type"),
    EXCLUDE("--cell", "--checkup", "--reason"),
    INCLUDE("--cell", "--checkup"),
    UNDO;

    private final String flags;

    Action(String... flags) {
      this.flags = " --db --yes --json " + String.join(" ", flags) + " ";
    }
  }

  @Parameters(
      paramLabel = "ACTION",
      description = "list, remove, rename, reassign, exclude, include or undo.")
  private Action action = Action.LIST;

  @Option(
      names = "--db",
      required = true,
      paramLabel = "FILE",
      description = "The study's database.")
  private Path database = Path.of("");

  @Option(names = "--cell", paramLabel = "NAME", description = "The cell to edit.")
  private @Nullable String cell;

  @Option(names = "--checkup", paramLabel = "N", description = "Only this checkup of it.")
  private @Nullable Integer checkup;

  @Option(
      names = "--recording",
      paramLabel = "ID",
      split = ",",
      description = "The recordings to edit, in place of a cell.")
  private List<Long> recordings = new ArrayList<>();

  @Option(names = "--to", paramLabel = "NAME", description = "rename: the new name.")
  private @Nullable String name;

  @Option(
      names = "--to-cell",
      paramLabel = "NAME",
      description = "reassign: the cell that they are really of.")
  private @Nullable String toCell;

  @Option(
      names = "--to-checkup",
      paramLabel = "N",
      description = "reassign: the checkup that they are part of.")
  private @Nullable Integer toCheckup;

  @Option(names = "--to-aging", description = "reassign: they are part of no checkup.")
  private boolean toAging;

  @Option(names = "--to-type", paramLabel = "NAME", description = "reassign: the cell's type.")
  private @Nullable String toType;

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "exclude: why. The report shows it.")
  private @Nullable String reason;

  @Mixin private Confirmation confirmation = new Confirmation();
  @Mixin private Output output;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    for (OptionSpec given : spec.commandLine().getParseResult().matchedOptions()) {
      refuseIf(
          !action.flags.contains(" " + given.longestName() + " "),
          "takes no " + given.longestName());
    }
    if (action == Action.LIST) {
      list();
      return;
    }
    Edit edit = edit();
    StudyEditor.Preview preview = StudyEditor.preview(database, edit);
    output.text().println(preview.text() + ".");
    print(preview.recordings());
    output.text().flush();
    confirmation.require(output.notes());
    StudyEditor.apply(database, edit, preview, System.getProperty("user.name"));
    output
        .text()
        .println(action == Action.UNDO ? "Done." : "Done. 'cellrig edit undo' takes it back.");
    output.json(preview);
  }

  private void list() {
    try (StudyReader study = StudyReader.open(database)) {
      List<StoredRecording> all = cell == null ? study.recordings() : study.recordings(cell);
      refuseIf(
          all.isEmpty() && cell != null,
          "finds no recording of a cell " + cell + " in " + database);
      print(all);
      study.exclusions().stream()
          .filter(it -> cell == null || it.cell().equals(cell))
          .forEach(
              it ->
                  output
                      .text()
                      .println(
                          "Checkup "
                              + it.checkup()
                              + " of "
                              + it.cell()
                              + " is kept out of fits: "
                              + it.reason()));
      output.json(all);
    }
  }

  private Edit edit() {
    return switch (action) {
      case REMOVE -> new Edit.Remove(selection());
      case RENAME -> {
        refuseIf(selection().recordings().size() > 1, "takes one recording");
        String to = required(name, "--to NAME");
        yield cell == null
            ? new Edit.RenameRecording(recordings.get(0), to)
            : new Edit.RenameCell(cell, to);
      }
      case REASSIGN -> reassignment();
      case EXCLUDE ->
          new Edit.Exclude(required(cell, "--cell"), checkup, required(reason, "--reason"));
      case INCLUDE -> new Edit.Include(required(cell, "--cell"), checkup);
      case UNDO, LIST -> new Edit.Undo();
    };
  }

  private Edit reassignment() {
    boolean moves = toCell != null || toCheckup != null || toAging;
    if (toType != null) {
      refuseIf(
          moves || checkup != null || !recordings.isEmpty(), "takes --to-type with --cell alone");
      return new Edit.SetType(required(cell, "--cell"), toType);
    }
    refuseIf(!moves, "needs --to-cell, --to-checkup, --to-aging or --to-type");
    refuseIf(toCheckup != null && toAging, "takes --to-checkup or --to-aging, not both");
    refuseIf(toCheckup != null && toCheckup < 0, "counts --to-checkup from 0");
    return new Edit.Reassign(selection(), toCell, toCheckup, toAging);
  }

  private Edit.Selection selection() {
    refuseIf(
        recordings.isEmpty() == (cell == null) || (checkup != null && cell == null),
        "needs either --cell or --recording");
    return new Edit.Selection(cell, checkup, recordings);
  }

  private String required(@Nullable String value, String flag) {
    refuseIf(value == null, "needs " + flag);
    return Objects.requireNonNull(value);
  }

  private void refuseIf(boolean wrong, String why) {
    if (wrong) {
      throw new UsageException("edit " + action.name().toLowerCase(Locale.ROOT) + " " + why);
    }
  }

  private void print(List<StoredRecording> rows) {
    if (rows.isEmpty()) {
      return;
    }
    Table table = new Table("Recording", "Cell", "Checkup", "Name", "Samples");
    for (StoredRecording it : rows) {
      table.row(
          Long.toString(it.id()),
          it.cell(),
          Objects.toString(it.checkup(), "-"),
          it.name(),
          Long.toString(it.samples()));
    }
    table.print(output.text());
  }
}
