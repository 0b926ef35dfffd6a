package org.cellrig.store.internal.checkups;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.internal.entries.StoredRows;
import org.cellrig.store.internal.entries.StudyWriter;
import org.cellrig.store.internal.entries.Transaction;
import org.cellrig.store.internal.format.ReadConnection;
import org.cellrig.store.internal.samples.SampleReader;
import org.cellrig.store.internal.samples.SampleThinner;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;

/**
 * A checkup's findings, from the cache while that is current, and otherwise from its samples.
 *
 * @param basis the analysis version and the recordings that the findings rest on
 * @param cached whether the study holds them already
 */
public record CheckupAnalysis(String basis, String json, boolean cached, Findings findings) {
  private static final int MOST_SAMPLES = 1_000_000;
  private static final String BASIS = "analysis " + Findings.VERSION + " of ";

  /** A checkup's unspoiled recordings, by id. */
  public static List<StoredRecording> recordings(Database db, String cell, int checkup) {
    return db.list(
        StoredRows.RECORDINGS
            + "WHERE cell = ? AND checkup = ? AND spoiled IS NULL AND samples > 0 ORDER BY id",
        StoredRows::recording,
        cell,
        checkup);
  }

  /**
   * Those recordings with their samples. A checkup of more than a million samples is thinned to
   * fewer, always alike, so that any can be analysed in a small heap.
   */
  public static Checkup load(ReadConnection reader, String cell, int number) {
    List<StoredRecording> parts = reader.read(db -> recordings(db, cell, number));
    long total = parts.stream().mapToLong(StoredRecording::samples).sum();
    List<Recording> recordings = new ArrayList<>();
    for (StoredRecording part : parts) {
      SampleReader.Pages pages =
          (seq, limit) -> reader.read(db -> SampleReader.read(db, part.id(), seq, limit));
      Samples samples;
      if (!isThinned(total)) {
        Samples.Builder all = new Samples.Builder();
        SampleReader.forEach(pages, all::add);
        samples = all.build();
      } else {
        SampleThinner thinner = thinner(total);
        SampleReader.forEach(pages, thinner);
        samples = thinner.build();
      }
      recordings.add(new Recording(part.name(), part.temperatureC(), samples));
    }
    return new Checkup(cell, number, recordings);
  }

  /** Whether a checkup of so many samples is too long to analyse whole. */
  public static boolean isThinned(long total) {
    return total > MOST_SAMPLES;
  }

  public static SampleThinner thinner(long total) {
    return new SampleThinner((int) (1 + 2 * total / MOST_SAMPLES));
  }

  /** The analysis of a checkup whose only recording is not in the study yet. */
  public static CheckupAnalysis ofOnly(long recording, long samples, Checkup checkup) {
    String json = Findings.of(checkup).toJson();
    return new CheckupAnalysis(
        BASIS + recording + ":" + samples, json, false, Findings.fromJson(json));
  }

  public static CheckupAnalysis of(ReadConnection reader, String cell, int checkup) {
    String basis = basis(reader, cell, checkup);
    String sql = "SELECT json FROM finding WHERE cell = ? AND checkup = ? AND basis = ?";
    Optional<String> cached =
        reader.read(
            db -> db.first(sql, row -> PackedText.unpack(row.bytes()), cell, checkup, basis));
    String json = cached.orElseGet(() -> Findings.of(load(reader, cell, checkup)).toJson());
    // Fresh findings pass through JSON too, so that no result depends on what was cached.
    return new CheckupAnalysis(basis, json, cached.isPresent(), Findings.fromJson(json));
  }

  /** The cells that have a checkup which is new, has changed or is stale. */
  public static List<String> cellsToMeasure(ReadConnection reader) {
    String sql = "SELECT cell, checkup FROM checkups WHERE excluded IS NULL";
    return reader.read(db -> db.list(sql, row -> Map.entry(row.text(), row.integer()))).stream()
        .filter(it -> !isCached(reader, it.getKey(), it.getValue()))
        .map(Map.Entry::getKey)
        .distinct()
        .toList();
  }

  private static boolean isCached(ReadConnection reader, String cell, int checkup) {
    String basis = basis(reader, cell, checkup);
    String sql = "SELECT count(*) FROM finding WHERE cell = ? AND checkup = ? AND basis = ?";
    return reader.read(db -> db.number(sql, cell, checkup, basis)) > 0;
  }

  private static String basis(ReadConnection reader, String cell, int checkup) {
    return reader.read(db -> recordings(db, cell, checkup)).stream()
        .map(recording -> recording.id() + ":" + recording.samples())
        .collect(Collectors.joining(" ", BASIS, ""));
  }

  /** Analyses what is new or stale among a cell's checkups, and sets their capacity and SOH. */
  public static List<Assessment> measure(StudyWriter study, ReadConnection reader, String cell) {
    String sql = "SELECT checkup FROM checkups WHERE cell = ? AND excluded IS NULL";
    List<CheckupAnalysis> analyses = new ArrayList<>();
    for (int number : reader.read(db -> db.list(sql, Row::integer, cell))) {
      analyses.add(of(reader, cell, number));
    }
    List<Assessment> assessed =
        Assessment.of(analyses.stream().map(CheckupAnalysis::findings).toList());
    return study.transaction(
        writes -> {
          analyses.stream().filter(it -> !it.cached()).forEach(it -> it.cache(writes));
          assessed.forEach(it -> setCapacity(writes.database(), it));
          return assessed;
        });
  }

  public void cache(Transaction writes) {
    writes
        .database()
        .update(
            "REPLACE INTO finding VALUES (?, ?, ?, ?)",
            findings.cell(),
            findings.number(),
            basis,
            PackedText.pack(json));
  }

  private static void setCapacity(Database db, Assessment checkup) {
    db.update(
        "UPDATE checkup SET capacity_ah = ?, soh = ?, capacity_method = ?"
            + " WHERE cell = ? AND number = ?",
        checkup.capacityAh(),
        checkup.soh(),
        checkup.test(),
        checkup.findings().cell(),
        checkup.findings().number());
  }
}
