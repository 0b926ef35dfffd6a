package org.cellrig.app;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;

/** A study written entry by entry, so that a test knows every number in it. */
public final class MadeUpStudy {
  static final double NAN = Double.NaN;

  private final List<Entry> entries = new ArrayList<>();
  private long recording;

  public MadeUpStudy(String campaign, boolean simulated) {
    Instant began = Instant.parse("2026-03-02T08:00:00Z");
    entries.add(new Entry.RunStarted(began, began, campaign, "bench", simulated, "0.9", Map.of()));
  }

  public MadeUpStudy add(Entry entry) {
    entries.add(entry);
    return this;
  }

  public MadeUpStudy cell(String cell, String state, long ageS) {
    Instant at = Instant.now().minusSeconds(ageS);
    add(new Entry.CellAdded(cell, 2, 4.2, 3));
    return add(
        new Entry.CellStatus(
            cell, at, 100, "ch", "oven", state, "why", "aging", "Rest", 1, 1, 3.7, 0, NAN, 0.5, 1,
            60, 600));
  }

  /** Samples a second apart at 3.7 V, but for one of 4.1 V and one of 2.9 V in the middle. */
  public MadeUpStudy spikes(String cell, int samples) {
    add(new Entry.RecordingStarted(++recording, cell, "rest", null, NAN, 0));
    for (int k = 0; k < samples; k++) {
      double voltageV = k == samples / 2 ? 4.1 : k == samples / 2 + 1 ? 2.9 : 3.7;
      add(new Entry.SampleLogged(recording, k, Sample.of(k, voltageV, 0)));
    }
    return this;
  }

  /** An estimate in the last recording, where the count says 50 %. */
  public MadeUpStudy estimate(String estimator, int seq, double soc, double sigma) {
    return add(
        new Entry.Estimated(
            recording, seq, seq, estimator, 1, Estimate.of(soc, sigma, 1, 0.01), 0.5));
  }

  /** Two cycles at 1 A of a cell with a straight OCV and 50 mOhm. */
  public MadeUpStudy checkup(String cell, int number, double capacityAh) {
    double startS = 1e5 * number;
    add(new Entry.RecordingStarted(++recording, cell, "cycles", number, 25, startS));
    int seq = 0;
    for (int step = 0; step < 4; step++) {
      int sign = step % 2 == 0 ? 1 : -1;
      for (int k = 0; k <= 100; k++) {
        double soc = sign > 0 ? k / 100.0 : 1 - k / 100.0;
        double timeS = (step + k / 100.0) * 3600 * capacityAh + step * 0.01;
        Sample sample =
            new Sample(timeS, 3.05 + 1.1 * soc + 0.05 * sign, sign, 25, NAN, NAN, step + 1, false);
        add(new Entry.SampleLogged(recording, seq++, sample));
      }
    }
    add(new Entry.RecordingEnded(recording, null));
    return add(new Entry.CheckupEnded(cell, number, 100 * number, startS + 4e4));
  }

  /** An aging recording of one rest at 40 degC. */
  public MadeUpStudy rest(String cell, double startS, double lengthS) {
    add(new Entry.RecordingStarted(++recording, cell, "storage", null, 40, startS));
    add(new Entry.StepStarted(recording, 1, 1, "Rest", 0, 0));
    add(new Entry.SampleLogged(recording, 0, Sample.of(0, 3.7, 0)));
    add(new Entry.SampleLogged(recording, 1, Sample.of(lengthS, 3.7, 0)));
    add(new Entry.StepEnded(recording, 1, lengthS, 0, "time"));
    return add(new Entry.RecordingEnded(recording, null));
  }

  public Path writeTo(Path file) {
    try (Study study = Study.open(file, Study.Sync.RELAXED)) {
      study.commit(entries);
      study.measureCheckups();
    }
    return file;
  }
}
