package org.cellrig.service.internal.programs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cellrig.estimation.fit.FitSummary;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.estimation.signal.Trace;
import org.cellrig.service.internal.analysis.StoredSamples;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * The study that a learning estimator's recordings come from.
 *
 * @param database null if there is none, and then nothing is learned
 */
public record TrainingData(@Nullable Path database) {
  /** The recordings that a model was fitted on, as far as the study holds them, and no others. */
  List<Findings> behind(FittedModel model) {
    if (database == null) {
      return List.of();
    }
    List<Findings> used = new ArrayList<>();
    try (StudyReader study = StudyReader.open(database)) {
      for (FitSummary.CheckupFit fit : model.summary().checkups()) {
        if (!study.recordingsOf(fit.cell(), fit.checkup()).isEmpty()) {
          Findings all = study.findings(fit.cell(), fit.checkup());
          List<Trace> traces =
              all.traces().stream().filter(it -> fit.recordings().contains(it.name())).toList();
          used.add(new Findings(all.format(), all.cell(), all.number(), traces));
        }
      }
    }
    return used;
  }

  Samples load(String cell, int checkup, int recording) {
    return new StoredSamples(Objects.requireNonNull(database)).load(cell, checkup, recording);
  }
}
