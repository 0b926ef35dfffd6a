package org.cellrig.service.internal.dashboard;

import java.util.List;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Differential;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.tables.PulseRow;
import org.cellrig.store.internal.tables.PulseTable;
import org.jspecify.annotations.Nullable;

/**
 * What one checkup measured.
 *
 * @param test what gave its capacity; null if nothing did
 * @param curves its slowest full discharge and charge
 */
record CheckupDetail(
    String cell,
    int checkup,
    @Nullable String test,
    List<Differential> curves,
    List<PulseRow> pulses) {
  static CheckupDetail of(StudyReader study, String cell, int number) {
    Assessment checkup = assess(study, cell, number);
    return new CheckupDetail(
        cell,
        number,
        checkup.measured() ? checkup.test() : null,
        Differential.of(checkup),
        PulseTable.ofCheckup(study, cell, number));
  }

  /** A checkup, seen among the others of its cell. */
  static Assessment assess(StudyReader study, String cell, int number) {
    List<Findings> all =
        study.checkups(cell).stream().map(it -> study.findings(cell, it.number())).toList();
    return Assessment.of(all).stream()
        .filter(it -> it.findings().number() == number)
        .findFirst()
        .orElseThrow(() -> Requests.noSuchCheckup(cell, number));
  }
}
