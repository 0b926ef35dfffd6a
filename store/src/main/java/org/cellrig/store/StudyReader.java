package org.cellrig.store;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.store.internal.checkups.CheckupAnalysis;
import org.cellrig.store.internal.entries.EntryRows;
import org.cellrig.store.internal.entries.Fact;
import org.cellrig.store.internal.entries.StoredRows;
import org.cellrig.store.internal.format.ReadConnection;
import org.cellrig.store.internal.samples.Block;
import org.cellrig.store.internal.samples.SampleReader;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;

/**
 * Reads a study, whether or not a run is writing it, and never changes it. Any thread may call it;
 * calls take turns, so threads that should not wait for one another each open their own.
 */
public final class StudyReader implements AutoCloseable {
  private final ReadConnection connection;

  private StudyReader(ReadConnection connection) {
    this.connection = connection;
  }

  /** Opens a study of this format or an older one. */
  public static StudyReader open(Path file) {
    return new StudyReader(ReadConnection.open(file));
  }

  ReadConnection connection() {
    return connection;
  }

  /** Lets several calls see one state of the study. Keep it brief. */
  public <T> T snapshot(Supplier<T> calls) {
    return read(source -> calls.get());
  }

  <T> T read(Function<Database, T> query) {
    return connection.read(query);
  }

  private <T> List<T> list(String sql, Database.Mapper<T> mapper, Object... values) {
    return read(source -> source.list(sql, mapper, values));
  }

  private <T> Optional<T> first(String sql, Database.Mapper<T> mapper, Object... values) {
    return list(sql, mapper, values).stream().findFirst();
  }

  /** A random name that this study was given when it was created. */
  public String id() {
    return first("SELECT id FROM study", Row::text).orElseThrow();
  }

  public List<Entry.RunStarted> runs() {
    return read(
        source ->
            source.list("SELECT id FROM run ORDER BY id", Row::whole).stream()
                .map(id -> EntryRows.run(source, id))
                .toList());
  }

  public Optional<Entry.RunStarted> lastRun() {
    return first("SELECT id FROM run ORDER BY id DESC LIMIT 1", Row::whole)
        .map(id -> read(source -> EntryRows.run(source, id)));
  }

  /** The latest bench time that anything stored bears, or 0. */
  public double benchTimeS() {
    String sql =
        "SELECT ifnull(max(s), 0) FROM (SELECT max(bench_time_s + last_s) AS s FROM recording"
            + " UNION ALL SELECT max(bench_time_s) FROM cell_now"
            + " UNION ALL SELECT max(bench_time_s) FROM checkup)";
    return first(sql, Row::real).orElseThrow();
  }

  /** In the order of their adding. An imported cell's ratings are NaN. */
  public List<Entry.CellAdded> cells() {
    return list("SELECT * FROM cell ORDER BY id", EntryRows::cell);
  }

  /** The same cells, each with its group, type and properties. */
  public List<Entry.CellDescribed> cellDescriptions() {
    return read(
        source ->
            source.list("SELECT id FROM cell ORDER BY id", Row::whole).stream()
                .map(id -> EntryRows.described(source, id))
                .toList());
  }

  public List<Entry.Note> notes() {
    return list("SELECT * FROM note ORDER BY id", EntryRows::note);
  }

  public List<Entry.Change> changes() {
    return list("SELECT * FROM change ORDER BY id", EntryRows::change);
  }

  public List<StoredRecording> recordings() {
    return list(StoredRows.RECORDINGS + "ORDER BY id", StoredRows::recording);
  }

  /** A cell's recordings, by id. */
  public List<StoredRecording> recordings(String cell) {
    return list(StoredRows.RECORDINGS + "WHERE cell = ? ORDER BY id", StoredRows::recording, cell);
  }

  /** The first recording that was run on a cell after the one with this id, which may be 0. */
  public Optional<StoredRecording> nextRecording(String cell, long id) {
    String which = "WHERE cell = ? AND id > ? AND bench_time_s IS NOT NULL ORDER BY id LIMIT 1";
    return first(StoredRows.RECORDINGS + which, StoredRows::recording, cell, id);
  }

  /** The bench time of the last sample that a run has stored of a cell, or NaN. */
  public double lastSampleS(String cell) {
    String sql =
        "SELECT bench_time_s + last_s AS s FROM recording WHERE cell = ? AND s IS NOT NULL"
            + " ORDER BY id DESC LIMIT 1";
    return first(sql, Row::real, cell).orElse(Double.NaN);
  }

  public Optional<StoredRecording> recording(long id) {
    return first(StoredRows.RECORDINGS + "WHERE id = ?", StoredRows::recording, id);
  }

  public List<StoredStep> steps(long recording) {
    return list(
        StoredRows.STEPS + "WHERE recording = ? ORDER BY step", StoredRows::step, recording);
  }

  public List<Entry.Gap> gaps() {
    return list(
        "SELECT * FROM gap WHERE recording IN (SELECT id FROM recording) ORDER BY id",
        EntryRows::gap);
  }

  /** At most {@code limit} samples, the first being number {@code fromSeq}. */
  public List<Sample> samples(long recording, long fromSeq, int limit) {
    return read(source -> SampleReader.read(source, recording, fromSeq, limit));
  }

  /** Hands over a recording's samples in order, holding few of them at a time. */
  public void forEachSample(long recording, Consumer<Sample> action) {
    SampleReader.forEach((seq, limit) -> samples(recording, seq, limit), action);
  }

  public Samples samples(long recording) {
    Samples.Builder all = new Samples.Builder();
    forEachSample(recording, all::add);
    return all.build();
  }

  /** The checkups that have ended or been imported, by cell and number. */
  public List<StoredCheckup> checkups() {
    return list(StoredRows.CHECKUPS + "ORDER BY cell, number", StoredRows::checkup);
  }

  public List<StoredCheckup> checkups(String cell) {
    return list(StoredRows.CHECKUPS + "WHERE cell = ? ORDER BY number", StoredRows::checkup, cell);
  }

  /** How old each cell was at each of {@link #checkups}, in the same order. */
  public List<CheckupAge> checkupAges() {
    return list(
        "SELECT cell, checkup, days, throughput_ah, equivalent_cycles FROM checkups",
        row -> new CheckupAge(row.text(), row.integer(), row.real(), row.real(), row.real()));
  }

  /** The checkups that someone has kept out of fits, by cell and number. */
  public List<Exclusion> exclusions() {
    return list(
        "SELECT cell, checkup, reason FROM exclusion ORDER BY cell, checkup",
        row -> new Exclusion(row.text(), row.integer(), row.text()));
  }

  /** A checkup's unspoiled recordings, by id, as its findings number them. */
  public List<StoredRecording> recordingsOf(String cell, int checkup) {
    return read(source -> CheckupAnalysis.recordings(source, cell, checkup));
  }

  /**
   * The findings of each of {@link #checkups} but the {@link #exclusions}. Samples are read only
   * where the cache is stale.
   */
  public List<Findings> findings() {
    return list(
            "SELECT cell, checkup FROM checkups WHERE excluded IS NULL",
            row -> Map.entry(row.text(), row.integer()))
        .stream()
        .map(it -> findings(it.getKey(), it.getValue()))
        .toList();
  }

  public Findings findings(String cell, int checkup) {
    return CheckupAnalysis.of(connection, cell, checkup).findings();
  }

  public List<Entry.CellStatus> cellStatuses() {
    return list(
        "SELECT s.* FROM cell_status s LEFT JOIN cell c ON c.name = s.cell ORDER BY c.id",
        EntryRows::cellStatus);
  }

  public List<Entry.ChamberStatus> chamberStatuses() {
    return list("SELECT * FROM chamber_now ORDER BY chamber", EntryRows::chamberStatus);
  }

  /** The changes of state after the one with this number, which is 0 for all. */
  public List<Numbered<StateChange>> stateChangesAfter(long number) {
    return list(
        "SELECT id, cell, bench_time_s, state FROM state_change WHERE id > ? ORDER BY id",
        row -> new Numbered<>(row.whole(), new StateChange(row.text(), row.real(), row.text())),
        number);
  }

  /** The first events of this level or above after the one with this number, which is 0 for all. */
  public List<Numbered<Entry.Event>> eventsAfter(long number, Entry.Level least, int limit) {
    return events("id > ?3 ORDER BY id", least, limit, number);
  }

  /** The last events of this level or above, newest first. */
  public List<Numbered<Entry.Event>> latestEvents(Entry.Level least, int limit) {
    return events("id > ?3 ORDER BY id DESC", least, limit, 0);
  }

  private List<Numbered<Entry.Event>> events(
      String order, Entry.Level least, int limit, long after) {
    return list(
        "SELECT * FROM event WHERE CASE level WHEN 'info' THEN 0 WHEN 'warning' THEN 1 ELSE 2 END"
            + " >= ?1 AND "
            + order
            + " LIMIT ?2",
        EntryRows::event,
        least.ordinal(),
        limit,
        after);
  }

  /**
   * What runs have stored, in order, after the entry with this number. It leaves out samples,
   * estimates, statuses, model files and saved states.
   */
  public List<Numbered<Entry>> factsAfter(long number, int limit) {
    return read(source -> Fact.after(source, number, limit));
  }

  /** The number of the last of {@link #factsAfter}, or 0. */
  public long lastFact() {
    return read(source -> source.number("SELECT max(id) FROM fact"));
  }

  /** Every refit, those that were kept out included. */
  public List<Entry.Refitted> refits() {
    return list(EntryRows.REFITS + "ORDER BY id", EntryRows::refit);
  }

  public List<Entry.ModelFile> modelFiles(int version) {
    return list(
        "SELECT * FROM model_file WHERE version = ? ORDER BY fold", EntryRows::modelFile, version);
  }

  public List<Entry.Takeover> takeovers(long recording) {
    return list(
        "SELECT * FROM takeover WHERE recording = ? ORDER BY seq", EntryRows::takeover, recording);
  }

  /** What the estimators knew at a takeover. Those that are missing started cold. */
  public List<Entry.FirstGuess> firstGuesses(long recording, long seq) {
    String sql = "SELECT * FROM first_guess WHERE recording = ? AND seq = ? ORDER BY estimator";
    return list(sql, EntryRows::firstGuess, recording, seq);
  }

  /** The live estimates after samples {@code fromSeq} to {@code endSeq - 1}, by seq and name. */
  public List<Entry.Estimated> estimates(long recording, long fromSeq, long endSeq) {
    return read(source -> EntryRows.estimates(source, recording, fromSeq, endSeq));
  }

  /**
   * A cell's first estimates from a sample on: some of that recording's, or if it has no more, of
   * the next that has any. Those of one sample are never parted.
   */
  public List<Entry.Estimated> estimatesFrom(String cell, long recording, long seq) {
    String sql =
        "SELECT id, (SELECT min(seq) FROM estimate WHERE recording = r.id"
            + " AND seq >= iif(r.id = ?2, ?3, 0)) AS first FROM recording r"
            + " WHERE cell = ?1 AND id >= ?2 AND first IS NOT NULL ORDER BY id LIMIT 1";
    return first(sql, row -> new Numbered<>(row.whole(), row.whole()), cell, recording, seq)
        .map(from -> estimates(from.number(), from.value(), from.value() + 8 * Block.SIZE))
        .orElse(List.of());
  }

  /** Each estimator's last estimate of a cell. */
  public List<Entry.Estimated> latestEstimates(String cell) {
    return first(
            "SELECT id FROM recording r WHERE cell = ?"
                + " AND EXISTS (SELECT 1 FROM estimate WHERE recording = r.id)"
                + " ORDER BY id DESC LIMIT 1",
            Row::whole,
            cell)
        .map(
            id ->
                list(
                    "SELECT * FROM estimate WHERE recording = ?1"
                        + " AND seq = (SELECT max(seq) FROM estimate WHERE recording = ?1)",
                    EntryRows::estimate,
                    id))
        .orElse(List.of());
  }

  /** The names of the estimators that have run live on a cell. */
  public List<String> estimators(String cell) {
    return list(
        "SELECT DISTINCT estimator FROM recording r JOIN estimate_block b ON b.recording = r.id"
            + " WHERE r.cell = ? ORDER BY estimator",
        Row::text,
        cell);
  }

  /** The origins of a collected study's recordings. */
  public List<Entry.Origin> origins() {
    return list(
        "SELECT * FROM origin WHERE recording IN (SELECT id FROM recording) ORDER BY recording",
        EntryRows::origin);
  }

  /** The saved states whose key starts so, by key. */
  public Map<String, String> savedStates(String prefix) {
    Map<String, String> states = new TreeMap<>();
    list(
            "SELECT key, state FROM saved_state WHERE substr(key, 1, length(?1)) = ?1",
            row -> Map.entry(row.text(), row.text()),
            prefix)
        .forEach(state -> states.put(state.getKey(), state.getValue()));
    return states;
  }

  /**
   * A cell's recordings that have samples, on one time axis: bench time for those that were run,
   * and then the imported ones end to end, by checkup.
   */
  public List<StoredRecording.Placed> timeline(String cell) {
    return read(source -> Envelopes.timeline(source, cell));
  }

  /**
   * The series {@code voltage_v}, {@code current_a} and {@code temperature_c} over a span of the
   * cell's {@link #timeline}, whose ends may be infinite, in at most so many slices.
   */
  public Envelope signalEnvelope(String cell, double fromS, double toS, int slices) {
    return read(source -> new Envelopes(source, timeline(cell), fromS, toS, slices).signals());
  }

  /**
   * Likewise {@code soc} and {@code soh}, their 2-sigma {@code soc_band} and {@code soh_band},
   * {@code coulomb_soc}, and {@code soc_error}, which is the first less the last.
   */
  public Envelope estimateEnvelope(
      String cell, String estimator, double fromS, double toS, int slices) {
    return read(
        source -> new Envelopes(source, timeline(cell), fromS, toS, slices).estimates(estimator));
  }

  @Override
  public void close() {
    connection.close();
  }
}
