package org.cellrig.service.internal.dashboard;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellrig.service.internal.report.Agreement;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;

/**
 * How far each estimator has been from Coulomb counting over a cell's life, kept up as it grows.
 */
final class LifeAgreement {
  private final Map<String, Agreement> tallies = new TreeMap<>();
  private long recording;
  private long seq;
  private int changes;

  /** By estimator. Only what has been stored since the last call is read. */
  synchronized Map<String, Agreement.Figures> of(StudyReader study, String cell) {
    // An edit may have taken recordings away.
    int changed = study.changes().size();
    if (changed != changes) {
      changes = changed;
      tallies.clear();
      recording = 0;
      seq = 0;
    }
    List<Entry.Estimated> rows = study.estimatesFrom(cell, recording, seq);
    while (!rows.isEmpty()) {
      for (Entry.Estimated row : rows) {
        tallies.computeIfAbsent(row.estimator(), name -> new Agreement()).add(row);
        recording = row.recording();
        seq = row.seq() + 1;
      }
      rows = study.estimatesFrom(cell, recording, seq);
    }
    Map<String, Agreement.Figures> figures = new TreeMap<>();
    tallies.forEach((name, tally) -> figures.put(name, tally.figures()));
    return figures;
  }
}
