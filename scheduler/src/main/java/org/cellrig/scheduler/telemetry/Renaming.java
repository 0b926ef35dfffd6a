package org.cellrig.scheduler.telemetry;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import org.cellrig.store.Entry;

/** Gives one bench's cells, chambers and recordings names and ids that no other bench's have. */
final class Renaming {
  private final String bench;
  private final String study;
  private final Map<Long, Long> ids = new HashMap<>();

  Renaming(String bench, String study) {
    this.bench = bench;
    this.study = study;
  }

  String bench() {
    return bench;
  }

  String name(String onBench) {
    return bench + "/" + onBench;
  }

  String benchCell(String name) {
    return name.substring(bench.length() + 1);
  }

  Entry add(long benchRecording, long recording) {
    ids.put(benchRecording, recording);
    return new Entry.Origin(recording, bench, study, benchRecording);
  }

  boolean knows(long benchRecording) {
    return ids.containsKey(benchRecording);
  }

  long id(long benchRecording) {
    return Objects.requireNonNull(ids.get(benchRecording));
  }

  /** A log entry as it is stored here. Empty if it is of a file that the bench only imported. */
  Optional<Entry> translate(Entry entry) {
    if (entry instanceof Entry.StepStarted e) {
      return of(
          e.recording(),
          id ->
              new Entry.StepStarted(
                  id, e.step(), e.cycle(), e.instruction(), e.startS(), e.firstSeq()));
    } else if (entry instanceof Entry.StepEnded e) {
      return of(
          e.recording(),
          id -> new Entry.StepEnded(id, e.step(), e.endS(), e.chargeAh(), e.endReason()));
    } else if (entry instanceof Entry.RecordingStarted e) {
      return of(
          e.recording(),
          id ->
              new Entry.RecordingStarted(
                  id, name(e.cell()), e.name(), e.checkup(), e.temperatureC(), e.benchTimeS()));
    } else if (entry instanceof Entry.RecordingAssigned e) {
      return of(e.recording(), id -> new Entry.RecordingAssigned(id, e.checkup()));
    } else if (entry instanceof Entry.RecordingEnded e) {
      return of(e.recording(), id -> new Entry.RecordingEnded(id, e.spoiled()));
    } else if (entry instanceof Entry.Gap e) {
      return of(e.recording(), id -> new Entry.Gap(id, e.startS(), e.endS(), e.cause()));
    } else if (entry instanceof Entry.Takeover e) {
      return of(
          e.recording(),
          id -> new Entry.Takeover(id, e.seq(), e.modelVersion(), e.newCapacityAh()));
    }
    return Optional.of(withNames(entry));
  }

  private Optional<Entry> of(long benchRecording, LongFunction<Entry> withId) {
    return Optional.ofNullable(ids.get(benchRecording)).map(withId::apply);
  }

  private Entry withNames(Entry entry) {
    if (entry instanceof Entry.Event e) {
      return e.cell() == null
          ? new Entry.Event(e.at(), null, e.level(), bench + ": " + e.message())
          : new Entry.Event(e.at(), name(e.cell()), e.level(), e.message());
    } else if (entry instanceof Entry.CheckupEnded e) {
      return new Entry.CheckupEnded(name(e.cell()), e.checkup(), e.cycle(), e.benchTimeS());
    } else if (entry instanceof Entry.CellAdded e) {
      return new Entry.CellAdded(name(e.cell()), e.nominalCapacityAh(), e.fullV(), e.emptyV());
    } else if (entry instanceof Entry.CellDescribed e) {
      return new Entry.CellDescribed(
          name(e.cell()),
          e.group(),
          e.cellType(),
          e.nominalCapacityAh(),
          e.fullV(),
          e.emptyV(),
          e.properties());
    } else if (entry instanceof Entry.Note e) {
      return e.cell() == null
          ? new Entry.Note(e.at(), null, bench + ": " + e.text(), e.user())
          : new Entry.Note(e.at(), name(e.cell()), e.text(), e.user());
    } else if (entry instanceof Entry.Change e) {
      return e.cell() == null
          ? new Entry.Change(e.at(), null, bench + ": " + e.text(), e.user())
          : new Entry.Change(e.at(), name(e.cell()), e.text(), e.user());
    } else if (entry instanceof Entry.RunStarted e) {
      return new Entry.RunStarted(
          e.at(), e.began(), e.campaign(), bench, e.simulated(), e.programVersion(), e.sources());
    } else if (entry instanceof Entry.Refitted e) {
      return new Entry.Refitted(
          e.round(),
          e.version(),
          e.fittedAt(),
          e.benchTimeS(),
          e.checkups(),
          e.ocvRmseV(),
          e.errorV(),
          e.previousErrorV(),
          e.note(),
          bench,
          e.cellType());
    }
    throw new IllegalArgumentException("not an entry of the log: " + entry);
  }

  Entry translate(Entry.ChamberStatus e) {
    return new Entry.ChamberStatus(
        name(e.chamber()), e.at(), e.state(), e.temperatureC(), e.setpointC());
  }

  Entry translate(Entry.CellStatus e) {
    String chamber = e.chamber() == null ? null : name(e.chamber());
    return new Entry.CellStatus(
        name(e.cell()),
        e.at(),
        e.benchTimeS(),
        e.channel(),
        chamber,
        e.state(),
        e.detail(),
        e.activity(),
        e.instruction(),
        e.cycle(),
        e.checkups(),
        e.voltageV(),
        e.currentA(),
        e.temperatureC(),
        e.soc(),
        e.soh(),
        e.nextCheckupS(),
        e.timeLeftS());
  }
}
