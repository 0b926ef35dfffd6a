package org.cellrig.scheduler.telemetry;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** The bodies of MQTT messages. Their component names are the JSON keys, and so are fixed. */
final class Payloads {
  private Payloads() {}

  /** Consecutive samples of a recording, by column. */
  record Samples(
      String cell,
      long recording,
      long firstSeq,
      List<Double> timeS,
      List<Double> voltageV,
      List<Double> currentA,
      List<Double> temperatureC,
      List<Double> chamberC,
      List<Double> counterAh,
      List<Integer> step,
      List<Boolean> afterGap) {
    static Samples of(String cell, Position.Mark first, List<Sample> samples) {
      return new Samples(
          cell,
          first.recording(),
          first.seq(),
          samples.stream().map(Sample::timeS).toList(),
          samples.stream().map(Sample::voltageV).toList(),
          samples.stream().map(Sample::currentA).toList(),
          samples.stream().map(Sample::temperatureC).toList(),
          samples.stream().map(Sample::chamberC).toList(),
          samples.stream().map(Sample::counterAh).toList(),
          samples.stream().map(Sample::step).toList(),
          samples.stream().map(Sample::afterGap).toList());
    }

    Sample sample(int k) {
      return new Sample(
          timeS.get(k),
          voltageV.get(k),
          currentA.get(k),
          temperatureC.get(k),
          chamberC.get(k),
          counterAh.get(k),
          step.get(k),
          afterGap.get(k));
    }
  }

  /** Estimates within a recording; {@code after} is where the cell's message before ended. */
  record Estimates(String cell, long recording, Position.Mark after, List<Row> estimates) {}

  /** One estimate, with the columns of its view. */
  record Row(
      long seq,
      double timeS,
      String estimator,
      int modelVersion,
      double soc,
      double socSigma,
      double soh,
      double sohSigma,
      double coulombSoc,
      @Nullable String declined) {
    static Row of(Entry.Estimated row) {
      Estimate.Value soc = row.estimate().soc();
      Estimate.Value soh = row.estimate().soh();
      return new Row(
          row.seq(),
          row.timeS(),
          row.estimator(),
          row.modelVersion(),
          soc == null ? Double.NaN : soc.mean(),
          soc == null ? Double.NaN : soc.sigma(),
          soh == null ? Double.NaN : soh.mean(),
          soh == null ? Double.NaN : soh.sigma(),
          row.coulombSoc(),
          row.estimate().declined());
    }

    Entry entry(long recording) {
      Estimate estimate =
          new Estimate(
              Double.isNaN(soc) ? null : new Estimate.Value(soc, socSigma),
              Double.isNaN(soh) ? null : new Estimate.Value(soh, sohSigma),
              declined);
      return new Entry.Estimated(
          recording, seq, timeS, estimator, modelVersion, estimate, coulombSoc);
    }
  }

  /** Consecutive entries of the study's log. */
  record Log(List<LogEntry> entries) {}

  /**
   * One of them.
   *
   * @param needs for an entry that closes a recording, how far that cell's samples must have come
   */
  record LogEntry(long number, String kind, JsonNode entry, Map<String, Position.Mark> needs) {
    private static final Map<String, Class<? extends Entry>> KINDS =
        Map.ofEntries(
            Map.entry("run_started", Entry.RunStarted.class),
            Map.entry("cell_added", Entry.CellAdded.class),
            Map.entry("cell_described", Entry.CellDescribed.class),
            Map.entry("note", Entry.Note.class),
            Map.entry("change", Entry.Change.class),
            Map.entry("recording_started", Entry.RecordingStarted.class),
            Map.entry("recording_assigned", Entry.RecordingAssigned.class),
            Map.entry("recording_ended", Entry.RecordingEnded.class),
            Map.entry("step_started", Entry.StepStarted.class),
            Map.entry("step_ended", Entry.StepEnded.class),
            Map.entry("gap", Entry.Gap.class),
            Map.entry("checkup_ended", Entry.CheckupEnded.class),
            Map.entry("event", Entry.Event.class),
            Map.entry("refitted", Entry.Refitted.class),
            Map.entry("takeover", Entry.Takeover.class));

    static LogEntry of(long number, Entry entry, Map<String, Position.Mark> needs) {
      String kind =
          KINDS.entrySet().stream()
              .filter(it -> it.getValue().isInstance(entry))
              .findFirst()
              .orElseThrow()
              .getKey();
      return new LogEntry(number, kind, Json.tree(entry), needs);
    }

    /** Empty for a kind that a newer cellrig has added. */
    Optional<Entry> read() {
      return Optional.ofNullable(KINDS.get(kind)).map(type -> Json.read(entry, type));
    }
  }

  /** The bench; {@code lost} only in its last will, which bears the time of connecting. */
  record Status(boolean online, boolean lost, Instant at, List<Entry.ChamberStatus> chambers) {}

  /**
   * From a bench: all up to here has been sent, and the request, which is the last one heard,
   * changes too with each connection. From a collector: all up to here has arrived, and if there is
   * a request, the rest is to be sent again.
   */
  record Progress(Position position, @Nullable String request) {}
}
