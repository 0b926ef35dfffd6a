package org.cellrig.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;

/**
 * A checkup's findings, from the cache while that is current, and otherwise from its samples.
 *
 * @param basis the analysis version and the recordings that the findings rest on
 * @param cached whether the study holds them already
 */
record CheckupAnalysis(String basis, String json, boolean cached, Findings findings) {
  private static final int MOST_SAMPLES = 1_000_000;
  private static final String BASIS = "analysis " + Findings.VERSION + " of ";

  static Checkup load(StudyReader reader, String cell, int number) {
    List<StoredRecording> parts = reader.recordingsOf(cell, number);
    long total = parts.stream().mapToLong(StoredRecording::samples).sum();
    List<Recording> recordings = new ArrayList<>();
    for (StoredRecording part : parts) {
      Samples samples;
      if (!isThinned(total)) {
        samples = reader.samples(part.id());
      } else {
        SampleThinner thinner = thinner(total);
        reader.forEachSample(part.id(), thinner);
        samples = thinner.build();
      }
      recordings.add(new Recording(part.name(), part.temperatureC(), samples));
    }
    return new Checkup(cell, number, recordings);
  }

  /** Whether a checkup of so many samples is too long to analyse whole. */
  static boolean isThinned(long total) {
    return total > MOST_SAMPLES;
  }

  static SampleThinner thinner(long total) {
    return new SampleThinner((int) (1 + 2 * total / MOST_SAMPLES));
  }

  /** The analysis of a checkup whose only recording is not in the study yet. */
  static CheckupAnalysis ofOnly(long recording, long samples, Checkup checkup) {
    String json = Findings.of(checkup).toJson();
    return new CheckupAnalysis(
        BASIS + recording + ":" + samples, json, false, Findings.fromJson(json));
  }

  static CheckupAnalysis of(StudyReader reader, String cell, int checkup) {
    String basis = basis(reader, cell, checkup);
    String sql = "SELECT json FROM finding WHERE cell = ? AND checkup = ? AND basis = ?";
    Optional<String> cached = reader.read(db -> db.first(sql, Row::text, cell, checkup, basis));
    String json = cached.orElseGet(() -> Findings.of(reader.checkup(cell, checkup)).toJson());
    // Fresh findings pass through JSON too, so that no result depends on what was cached.
    return new CheckupAnalysis(basis, json, cached.isPresent(), Findings.fromJson(json));
  }

  static boolean isCached(StudyReader reader, String cell, int checkup) {
    String basis = basis(reader, cell, checkup);
    String sql = "SELECT count(*) FROM finding WHERE cell = ? AND checkup = ? AND basis = ?";
    return reader.read(db -> db.number(sql, cell, checkup, basis)) > 0;
  }

  private static String basis(StudyReader reader, String cell, int checkup) {
    return reader.recordingsOf(cell, checkup).stream()
        .map(recording -> recording.id() + ":" + recording.samples())
        .collect(Collectors.joining(" ", BASIS, ""));
  }

  /** Analyses what is new or stale among a cell's checkups, and sets their capacity and SOH. */
  static List<Assessment> measure(Study study, StudyReader reader, String cell) {
    String sql = "SELECT number FROM checkup WHERE cell = ? ORDER BY number";
    List<CheckupAnalysis> analyses = new ArrayList<>();
    for (int number : reader.read(db -> db.list(sql, Row::integer, cell))) {
      analyses.add(of(reader, cell, number));
    }
    List<Assessment> assessed =
        Assessment.of(analyses.stream().map(CheckupAnalysis::findings).toList());
    return study.transaction(
        writes -> {
          analyses.stream().filter(it -> !it.cached()).forEach(writes::cache);
          assessed.forEach(writes::setCapacity);
          return assessed;
        });
  }
}
