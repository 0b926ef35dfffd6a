package org.cellrig.app.dashboard;

import io.javalin.http.NotFoundResponse;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellrig.store.Entry;
import org.cellrig.store.Envelope;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * A span of one cell's life, thinned for drawing. Times are on the cell's own axis, and NaN if it
 * has no samples.
 *
 * @param began the wall time of that axis's zero, where it has one
 * @param firstS the time of the cell's first sample
 * @param lastS the time of its last
 * @param estimates by estimator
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
    List<Checkup> checkups) {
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

  /** A checkup, at the time of its last sample. */
  record Checkup(int checkup, double timeS, double capacityAh, double soh) {}

  static History of(StudyReader study, Query query) {
    String cell = query.cell();
    if (study.cells().stream().noneMatch(it -> it.cell().equals(cell))) {
      throw new NotFoundResponse("This study has no cell named " + cell + ".");
    }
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
    Map<Integer, Double> endsS = new TreeMap<>();
    for (StoredRecording.Placed placed : timeline) {
      if (placed.recording().checkup() != null) {
        endsS.merge(placed.recording().checkup(), placed.endS(), Math::max);
      }
    }
    return new History(
        cell,
        began(study, cell, timeline),
        firstS,
        lastS,
        fromS,
        toS,
        Slices.of(study.signalEnvelope(cell, fromS, toS, query.slices())),
        estimates,
        study.checkups(cell).stream()
            .map(
                it ->
                    new Checkup(
                        it.number(),
                        endsS.getOrDefault(it.number(), Double.NaN),
                        it.capacityAh(),
                        it.soh()))
            .toList());
  }

  /** Imported files are laid end to end, and a simulated bench may run faster than the clock. */
  private static @Nullable Instant began(
      StudyReader study, String cell, List<StoredRecording.Placed> timeline) {
    if (timeline.stream().anyMatch(it -> it.recording().source() != null)) {
      return null;
    }
    boolean collected = !study.origins().isEmpty();
    return study.runs().stream()
        .filter(run -> !collected || cell.startsWith(run.bench() + "/"))
        .reduce((a, b) -> b)
        .filter(run -> !run.simulated())
        .map(Entry.RunStarted::began)
        .orElse(null);
  }
}
