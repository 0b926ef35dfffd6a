package org.cellrig.scheduler.internal.journal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** What one task has to say since it was last published. It commits with that task's state. */
public final class Outbox {
  private final BenchClock clock;
  private final @Nullable String cell;
  private final List<Entry> entries = new ArrayList<>();
  private boolean urgent;

  public Outbox(BenchClock clock, @Nullable String cell) {
    this.clock = clock;
    this.cell = cell;
  }

  public void add(Entry entry) {
    entries.add(entry);
    urgent |= !(entry instanceof Entry.SampleLogged);
  }

  public void info(String message) {
    event(Entry.Level.INFO, message);
  }

  public void warn(String message) {
    event(Entry.Level.WARNING, message);
  }

  public void alarm(String message) {
    event(Entry.Level.ALARM, message);
  }

  private void event(Entry.Level level, String message) {
    add(new Entry.Event(clock.stamp(), cell, level, message));
  }

  /** Whether it holds more than samples, which means that a position has changed. */
  public boolean urgent() {
    return urgent;
  }

  public int size() {
    return entries.size();
  }

  public void moveTo(List<Entry> bundle) {
    bundle.addAll(entries);
    entries.clear();
    urgent = false;
  }

  /** What it holds, for a look. */
  public List<Entry> entries() {
    return Collections.unmodifiableList(entries);
  }
}
