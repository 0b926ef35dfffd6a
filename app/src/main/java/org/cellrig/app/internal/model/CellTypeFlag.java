package org.cellrig.app.internal.model;

import java.nio.file.Path;
import java.util.List;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.service.Cellrig;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.checkups.CellTypes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --cell-type} flag of a command that fits one model to a study's cells. */
public final class CellTypeFlag {
  @Option(
      names = "--cell-type",
      paramLabel = "NAME",
      description = "Use the cells of this type. Needed if the study has several types.")
  private @Nullable String type;

  /** The study, for the cells of the one type. */
  Cellrig open(Path database) {
    return Cellrig.at(database).ofCellType(type);
  }

  /** Those of the study's checkups that are of the one type. */
  public List<Findings> select(StudyReader study, List<Findings> checkups, Output output) {
    return CellTypes.select(
        study, checkups, type, warning -> output.notes().println("warning: " + warning));
  }
}
