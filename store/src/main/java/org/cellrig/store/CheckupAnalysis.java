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

  static Checkup load(StudyReader reader, String cell, int number) {
    List<StoredRecording> parts = reader.recordingsOf(cell, number);
    long total = parts.stream().mapToLong(StoredRecording::samples).sum();
    List<Recording> recordings = new ArrayList<>();
    for (StoredRecording part : parts) {
      Samples samples;
      if (total <= MOST_SAMPLES) {
        samples = reader.samples(part.id());
      } else {
        SampleThinner thinner = new SampleThinner((int) (1 + 2 * total / MOST_SAMPLES));
        reader.forEachSample(part.id(), thinner);
        samples = thinner.build();
      }
      recordings.add(new Recording(part.name(), part.temperatureC(), samples));
    }
    return new Checkup(cell, number, recordings);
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
        .collect(Collectors.joining(" ", "analysis " + Findings.VERSION + " of ", ""));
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
