package org.cellrig.service.internal.analysis;

import java.nio.file.Path;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.store.StudyReader;

/** A study's recordings, for a validation. Each call has its own reader, so no fold waits. */
public record StoredSamples(Path database) implements Validation.Recordings {
  @Override
  public Samples load(String cell, int checkup, int recording) {
    try (StudyReader study = StudyReader.open(database)) {
      return study.samples(study.recordingsOf(cell, checkup).get(recording).id());
    }
  }
}
