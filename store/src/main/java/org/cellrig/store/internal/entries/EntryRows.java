package org.cellrig.store.internal.entries;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.cellrig.estimation.Estimate;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;
import org.jspecify.annotations.Nullable;

/** Turns whole rows of the tables back into the entries that made them. */
public final class EntryRows {
  /** The query whose rows {@link #refit} reads. */
  public static final String REFITS =
      "SELECT r.*, t.cell_type FROM refit r LEFT JOIN refit_type t ON t.refit = r.id ";

  public static final ObjectMapper JSON = new ObjectMapper();

  private EntryRows() {}

  public static Entry.RunStarted run(Database db, long id) {
    Map<String, String> sources = new TreeMap<>();
    db.each(
        "SELECT path, content FROM run_file WHERE run = ?",
        row -> sources.put(row.text(), row.text()),
        id);
    return db.first(
            "SELECT at, began, campaign, bench, simulated, program_version FROM run WHERE id = ?",
            row ->
                new Entry.RunStarted(
                    row.instant(),
                    row.instant(),
                    row.text(),
                    row.text(),
                    row.flag(),
                    row.text(),
                    sources),
            id)
        .orElseThrow();
  }

  public static Entry.CellAdded cell(Row row) throws SQLException {
    row.whole();
    return new Entry.CellAdded(row.text(), row.real(), row.real(), row.real());
  }

  public static Entry.CellDescribed described(Database db, long cellId) {
    Map<String, String> properties = new TreeMap<>();
    db.each(
        "SELECT key, value FROM cell_property JOIN cell ON name = cell WHERE id = ?",
        row -> properties.put(row.text(), row.text()),
        cellId);
    return db.first(
            "SELECT name, cell_group, cell_type, nominal_capacity_ah, full_v, empty_v"
                + " FROM cell LEFT JOIN cell_label ON cell = name WHERE id = ?",
            row ->
                new Entry.CellDescribed(
                    row.text(),
                    row.optionalText(),
                    row.optionalText(),
                    row.real(),
                    row.real(),
                    row.real(),
                    properties),
            cellId)
        .orElseThrow();
  }

  public static Entry.Note note(Row row) throws SQLException {
    row.whole();
    return new Entry.Note(row.instant(), row.optionalText(), row.text(), row.text());
  }

  public static Entry.Change change(Row row) throws SQLException {
    row.whole();
    return new Entry.Change(row.instant(), row.optionalText(), row.text(), row.text());
  }

  public static Entry.Gap gap(Row row) throws SQLException {
    row.whole();
    return new Entry.Gap(row.whole(), row.real(), row.real(), row.text());
  }

  public static Numbered<Entry.Event> event(Row row) throws SQLException {
    return new Numbered<>(
        row.whole(),
        new Entry.Event(
            row.instant(),
            row.optionalText(),
            Entry.Level.valueOf(row.text().toUpperCase(Locale.ROOT)),
            row.text()));
  }

  public static Entry.CellStatus cellStatus(Row row) throws SQLException {
    return new Entry.CellStatus(
        row.text(),
        row.instant(),
        row.real(),
        row.text(),
        row.optionalText(),
        row.text(),
        row.text(),
        row.text(),
        row.text(),
        row.integer(),
        row.integer(),
        row.real(),
        row.real(),
        row.real(),
        row.real(),
        row.real(),
        row.real(),
        row.real());
  }

  public static Entry.ChamberStatus chamberStatus(Row row) throws SQLException {
    return new Entry.ChamberStatus(row.text(), row.instant(), row.text(), row.real(), row.real());
  }

  public static Entry.Refitted refit(Row row) throws SQLException {
    row.whole();
    return new Entry.Refitted(
        row.integer(),
        row.optionalInteger(),
        row.instant(),
        row.real(),
        row.integer(),
        row.real(),
        row.real(),
        row.real(),
        row.text(),
        row.optionalText(),
        row.optionalText());
  }

  public static Entry.FirstGuess firstGuess(Row row) throws SQLException {
    return new Entry.FirstGuess(
        row.whole(),
        row.whole(),
        row.text(),
        value(row.real(), row.real()),
        value(row.real(), row.real()));
  }

  public static Entry.ModelFile modelFile(Row row) throws SQLException {
    try {
      return new Entry.ModelFile(
          row.integer(),
          row.integer(),
          List.of(JSON.readValue(row.text(), String[].class)),
          row.flag(),
          row.text());
    } catch (JsonProcessingException e) {
      throw new SQLException("a model's list of cells is damaged", e);
    }
  }

  public static Entry.Takeover takeover(Row row) throws SQLException {
    return new Entry.Takeover(row.whole(), row.whole(), row.integer(), row.real());
  }

  public static Entry.Origin origin(Row row) throws SQLException {
    return new Entry.Origin(row.whole(), row.text(), row.text(), row.whole());
  }

  public static List<Entry.Estimated> estimates(
      Database db, long recording, long fromSeq, long endSeq) {
    return db.list(
        "SELECT * FROM estimate WHERE recording = ? AND seq >= ? AND seq < ? ORDER BY seq, estimator",
        EntryRows::estimate,
        recording,
        fromSeq,
        endSeq);
  }

  public static Entry.Estimated estimate(Row row) throws SQLException {
    long recording = row.whole();
    long seq = row.whole();
    String estimator = row.text();
    double timeS = row.real();
    int version = row.integer();
    Estimate.Value soc = value(row.real(), row.real());
    Estimate.Value soh = value(row.real(), row.real());
    double coulombSoc = row.real();
    Estimate estimate = new Estimate(soc, soh, row.optionalText());
    return new Entry.Estimated(recording, seq, timeS, estimator, version, estimate, coulombSoc);
  }

  private static Estimate.@Nullable Value value(double mean, double sigma) {
    return Double.isNaN(mean) ? null : new Estimate.Value(mean, sigma);
  }
}
