package org.cellrig.scheduler;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** What one task has to say since it was last published. It commits with that task's state. */
final class Outbox {
  private final BenchClock clock;
  private final @Nullable String cell;
  private final List<Entry> entries = new ArrayList<>();
  private boolean urgent;

  Outbox(BenchClock clock, @Nullable String cell) {
    this.clock = clock;
    this.cell = cell;
  }

  void add(Entry entry) {
    entries.add(entry);
    urgent |= !(entry instanceof Entry.SampleLogged);
  }

  void info(String message) {
    event(Entry.Level.INFO, message);
  }

  void warn(String message) {
    event(Entry.Level.WARNING, message);
  }

  void alarm(String message) {
    event(Entry.Level.ALARM, message);
  }

  private void event(Entry.Level level, String message) {
    add(new Entry.Event(clock.stamp(), cell, level, message));
  }

  /** Whether it holds more than samples, which means that a position has changed. */
  boolean urgent() {
    return urgent;
  }

  int size() {
    return entries.size();
  }

  void moveTo(List<Entry> bundle) {
    bundle.addAll(entries);
    entries.clear();
    urgent = false;
  }
}
