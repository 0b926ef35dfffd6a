package org.cellrig.service.internal.dashboard;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.tables.Csv;
import org.cellrig.store.internal.tables.DifferentialTable;
import org.cellrig.store.internal.tables.PulseTable;

/** The tables of one checkup. Those that {@code export} also writes have its columns. */
enum CheckupCsv {
  SAMPLES,
  PULSES,
  DQDV;

  void write(StudyReader study, String cell, int checkup, Writer out) throws IOException {
    switch (this) {
      case SAMPLES -> samples(study, cell, checkup, out);
      case PULSES -> PulseTable.write(PulseTable.ofCheckup(study, cell, checkup), out);
      case DQDV ->
          DifferentialTable.write(List.of(CheckupDetail.assess(study, cell, checkup)), out);
    }
  }

  private static void samples(StudyReader study, String cell, int checkup, Writer out)
      throws IOException {
    List<StoredRecording> recordings = study.recordingsOf(cell, checkup);
    Csv table =
        Csv.forSpreadsheet(
            out,
            recordings.stream().map(StoredRecording::name).toList(),
            "recording name time_s voltage_v current_a temperature_c step".split(" ", -1));
    for (StoredRecording recording : recordings) {
      study.forEachSample(
          recording.id(),
          sample -> {
            table.fixed((double) recording.id(), 0);
            table.text(recording.name());
            table.fixed(sample.timeS(), 6);
            table.fixed(sample.voltageV(), 6);
            table.fixed(sample.currentA(), 9);
            table.fixed(sample.temperatureC(), 3);
            table.fixed(sample.step(), 0);
            table.end();
          });
    }
  }
}
