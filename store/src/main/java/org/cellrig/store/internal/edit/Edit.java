package org.cellrig.store.internal.edit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A correction that someone asks for. */
public sealed interface Edit {
  /**
   * The recordings that an edit is about: those with these ids, or else all of a cell's, or of one
   * of its checkups.
   */
  record Selection(@Nullable String cell, @Nullable Integer checkup, List<Long> recordings) {
    boolean isWholeCell() {
      return checkup == null && recordings.isEmpty();
    }
  }

  /** Takes recordings out of the study, and their cell too if that is selected whole. */
  record Remove(Selection what) implements Edit {}

  /** Renames a cell wherever the study names it. */
  record RenameCell(String cell, String name) implements Edit {}

  /** Changes what a recording is called. */
  record RenameRecording(long recording, String name) implements Edit {}

  /**
   * Moves recordings. What is null stays as it is.
   *
   * @param toAging whether they are to be part of no checkup
   */
  record Reassign(
      Selection what, @Nullable String toCell, @Nullable Integer toCheckup, boolean toAging)
      implements Edit {}

  /** Says which cells a cell is fitted with. */
  record SetType(String cell, String cellType) implements Edit {}

  /** Keeps a checkup out of fits, or all of the cell's if it is null. */
  record Exclude(String cell, @Nullable Integer checkup, String reason) implements Edit {}

  /** Lets it in again. */
  record Include(String cell, @Nullable Integer checkup) implements Edit {}

  /** Takes back the last edit that still stands. */
  record Undo() implements Edit {}
}
