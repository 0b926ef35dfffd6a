package org.cellrig.store;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.internal.imports.CellFacts;
import org.cellrig.store.internal.imports.FileImport;
import org.jspecify.annotations.Nullable;

/** Stores cycler files in a study: all of them, or none. */
public final class Import {
  private final FileImport job;

  /**
   * What became of a file.
   *
   * @param added false if the cell had these samples already, in the recording and checkup named
   * @param addedRows those of its rows that the cell did not have yet
   */
  public record Outcome(
      String file,
      String cell,
      @Nullable Integer checkup,
      long recording,
      boolean added,
      String format,
      int rows,
      List<String> warnings,
      int addedRows) {
    /** A file that was added whole, or not at all. */
    public Outcome(
        String file,
        String cell,
        @Nullable Integer checkup,
        long recording,
        boolean added,
        String format,
        int rows,
        List<String> warnings) {
      this(file, cell, checkup, recording, added, format, rows, warnings, added ? rows : 0);
    }
  }

  /** The files, and the checkups of their cells. */
  public record Result(List<Outcome> files, List<StoredCheckup> checkups, List<String> warnings) {}

  /** An import that tells what fraction of it is done. */
  public Import(ReadOptions options, DoubleConsumer progress) {
    job = new FileImport(options, CellFacts.NONE, progress);
  }

  /** Stores the files in the checkups that the items state. */
  public Result into(Path database, List<Manifest.Item> items) {
    return job.run(database, items, false);
  }

  /** Stores the files of one cell as the checkup after its last, whatever the items state. */
  public Result asNextCheckup(Path database, List<Manifest.Item> items) {
    return job.run(database, items, true);
  }
}
