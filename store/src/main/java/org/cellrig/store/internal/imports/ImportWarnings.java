package org.cellrig.store.internal.imports;

import java.util.Optional;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.internal.checkups.CheckupAnalysis;
import org.cellrig.store.internal.entries.StudyWriter;
import org.cellrig.store.internal.format.ReadConnection;

/** The warnings that imports of whole files and of lives have in common. */
public final class ImportWarnings {
  private ImportWarnings() {}

  public static String twin(StoredRecording ofAnotherCell) {
    return "another cell has the same samples, in recording "
        + ofAnotherCell.id()
        + "; validating one on the other would flatter the model";
  }

  /** Measures a cell's checkups. It warns if memory runs out, since the files are stored by now. */
  public static Optional<String> measure(StudyWriter study, String cell) {
    try (ReadConnection reader = ReadConnection.open(study.file())) {
      CheckupAnalysis.measure(study, reader, cell);
      return Optional.empty();
    } catch (OutOfMemoryError e) {
      return Optional.of(
          "the files are stored, but there was too little memory to measure the capacity of "
              + cell
              + ". Run the same command with more, such as JAVA_OPTS=-Xmx4g");
    }
  }
}
