package org.cellrig.service.internal.dashboard;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.cellrig.store.Entry;
import org.cellrig.store.Envelope;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.alarms.AlarmLog;
import org.cellrig.store.internal.alarms.LoggedEvent;
import org.jspecify.annotations.Nullable;

/**
 * A span of one cell's life, thinned for drawing. Times are on the cell's own axis, and NaN if it
 * has no samples.
 *
 * @param began the wall time of that axis's zero, where it has one
 * @param firstS the time of the cell's first sample
 * @param lastS the time of its last
 * @param estimates by estimator
 * @param endToEnd whether imported files have been laid end to end, whatever time lay between them
 * @param recordings those that reach into the span
 * @param marks what was noted, changed or alarmed, in the order of time
 */
record History(
    String cell,
    @Nullable Instant began,
    double firstS,
    double lastS,
    double fromS,
    double toS,
    Slices signals,
    Map<String, Slices> estimates,
    List<Checkup> checkups,
    boolean endToEnd,
    List<Recording> recordings,
    List<Mark> marks) {
  private static final int MOST_ALARMS = 200;

  /** The part of {@code fromS} to {@code toS} that lies in the cell's last {@code lastS}. */
  record Query(String cell, double fromS, double toS, double lastS, int slices) {}

  /** An {@link Envelope} as lists, in which JSON has null for NaN. */
  record Slices(List<Double> startS, List<Double> endS, Map<String, Extremes> series) {
    static Slices of(Envelope envelope) {
      Map<String, Extremes> series = new TreeMap<>();
      envelope
          .series()
          .forEach(
              (name, band) -> series.put(name, new Extremes(list(band.low()), list(band.high()))));
      return new Slices(list(envelope.startS()), list(envelope.endS()), series);
    }

    /** Nothing is stored more finely than this, and further digits only lengthen the answer. */
    private static List<Double> list(double[] values) {
      return Arrays.stream(values).map(value -> Math.rint(value * 1e9) / 1e9).boxed().toList();
    }
  }

  record Extremes(List<Double> low, List<Double> high) {}

  /**
   * A checkup, from its first sample to its last, which is at {@code timeS}.
   *
   * @param recordings the names of its files or tests
   * @param excluded why it is kept out of fits, if it is
   */
  record Checkup(
      int checkup,
      double timeS,
      double capacityAh,
      double soh,
      double startS,
      @Nullable Integer cycle,
      List<String> recordings,
      @Nullable String excluded) {}

  /** A test, a stretch of aging or a file. {@code spoiled} says why fits leave it out. */
  record Recording(
      String name,
      @Nullable Integer checkup,
      double startS,
      double endS,
      @Nullable String spoiled) {
    static Recording of(StoredRecording.Placed placed) {
      StoredRecording it = placed.recording();
      return new Recording(it.name(), it.checkup(), placed.startS(), placed.endS(), it.spoiled());
    }
  }

  /**
   * A note, a change or an alarm, of this cell or of the whole study.
   *
   * @param timeS NaN if it has no place on the cell's axis
   */
  record Mark(String kind, Instant at, double timeS, String text, String user) {}

  static History of(StudyReader study, AlarmLog log, Query query) {
    String cell = query.cell();
    Requests.requireCell(study, cell);
    List<StoredRecording.Placed> timeline = study.timeline(cell);
    double firstS = timeline.stream().mapToDouble(it -> it.startS()).min().orElse(Double.NaN);
    double lastS = timeline.stream().mapToDouble(it -> it.endS()).max().orElse(Double.NaN);
    double fromS = Math.max(firstS, Math.max(query.fromS(), lastS - query.lastS()));
    double toS = Math.min(lastS, query.toS());
    Map<String, Slices> estimates = new TreeMap<>();
    for (String name : study.estimators(cell)) {
      estimates.put(
          name, Slices.of(study.estimateEnvelope(cell, name, fromS, toS, query.slices())));
    }
    boolean endToEnd = timeline.stream().anyMatch(it -> it.recording().source() != null);
    StudyClock clock = endToEnd ? new StudyClock(null, false, 0) : StudyClock.of(study, cell);
    List<Recording> recordings = timeline.stream().map(Recording::of).toList();
    return new History(
        cell,
        clock.simulated() ? null : clock.began(),
        firstS,
        lastS,
        fromS,
        toS,
        Slices.of(study.signalEnvelope(cell, fromS, toS, query.slices())),
        estimates,
        checkups(study, cell, recordings),
        endToEnd,
        recordings.stream().filter(it -> it.endS() >= fromS && it.startS() <= toS).toList(),
        marks(study, log, cell, clock));
  }

  private static List<Checkup> checkups(StudyReader study, String cell, List<Recording> all) {
    Map<Integer, String> excluded = new HashMap<>();
    study.exclusions().stream()
        .filter(it -> it.cell().equals(cell))
        .forEach(it -> excluded.put(it.checkup(), it.reason()));
    List<Checkup> checkups = new ArrayList<>();
    for (StoredCheckup checkup : study.checkups(cell)) {
      List<Recording> own =
          all.stream().filter(it -> Objects.equals(it.checkup(), checkup.number())).toList();
      checkups.add(
          new Checkup(
              checkup.number(),
              own.stream().mapToDouble(Recording::endS).max().orElse(Double.NaN),
              checkup.capacityAh(),
              checkup.soh(),
              own.stream().mapToDouble(Recording::startS).min().orElse(Double.NaN),
              checkup.cycle(),
              own.stream()
                  .map(it -> it.name() + (it.spoiled() == null ? "" : " (spoiled)"))
                  .toList(),
              excluded.get(checkup.number())));
    }
    return checkups;
  }

  private static List<Mark> marks(StudyReader study, AlarmLog log, String cell, StudyClock clock) {
    List<Mark> marks = new ArrayList<>();
    for (Entry.Note it : study.notes()) {
      if (it.cell() == null || cell.equals(it.cell())) {
        marks.add(new Mark("note", it.at(), clock.timeS(it.at()), it.text(), it.user()));
      }
    }
    for (Entry.Change it : study.changes()) {
      if (it.cell() == null || cell.equals(it.cell())) {
        marks.add(new Mark("change", it.at(), clock.timeS(it.at()), it.text(), it.user()));
      }
    }
    for (LoggedEvent it : log.latest(cell, MOST_ALARMS)) {
      if (it.level().equals("alarm")) {
        marks.add(new Mark("alarm", it.at(), clock.timeS(it), it.message(), ""));
      }
    }
    marks.sort(Comparator.comparing(Mark::at));
    return marks;
  }
}
