package org.cellrig.scheduler.internal.lanes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.store.Entry;

/** Hands the news and the states of one campaign's tasks to that campaign's journal, as one. */
public final class Logbook {
  /** The campaign, as the lanes know it. */
  public interface Campaign {
    /** Adds what is to be saved whenever this task is, such as its simulated instrument. */
    void saveWith(Task task, Map<String, Entry> latest);

    /** On a single lane: does the work that bench time must wait for. */
    void catchUp();

    /** On a single lane: whether nothing can happen in it but by a person's hand. */
    boolean idle();

    /** On a single lane: ends the campaign's run if none of its cells needs it any longer. */
    void leaveIfAllRest();
  }

  final BenchClock clock;
  final Journal journal;
  final Campaign campaign;
  private final List<Task> tasks = new CopyOnWriteArrayList<>();
  private final List<Entry> held = new ArrayList<>();

  public Logbook(BenchClock clock, Journal journal, Campaign campaign) {
    this.clock = clock;
    this.journal = journal;
    this.campaign = campaign;
  }

  /** Keeps a task's news and state from now on. */
  public void follow(Task task) {
    if (!task.logbooks.contains(this)) {
      tasks.add(task);
      task.logbooks.add(this);
    }
  }

  public void drop(Task task) {
    task.logbooks.remove(this);
    tasks.remove(task);
  }

  public List<Task> tasks() {
    return List.copyOf(tasks);
  }

  /** Publishes these entries, and after them tasks that are on no lane yet. */
  public void publishIdle(List<Entry> entries, List<? extends Task> idle) {
    List<Entry> all = new ArrayList<>(entries);
    idle.forEach(task -> task.outbox.moveTo(all));
    // A state among the entries must also replace any older one that still waits in the journal.
    Map<String, Entry> latest = new LinkedHashMap<>();
    for (Entry entry : entries) {
      if (entry instanceof Entry.StateSaved state) {
        latest.put(state.key(), state);
      } else if (entry instanceof Entry.CellStatus status) {
        latest.put(statusKey(status.cell()), status);
      }
    }
    add(all, latest, idle, true);
    idle.forEach(Task::published);
  }

  /** Keeps news until every task is published at one instant, as on a single lane. */
  void hold(List<Entry> news) {
    held.addAll(news);
  }

  int held() {
    return held.size();
  }

  void publishAll() {
    tasks.forEach(SingleLane::holdNews);
    add(held, tasks, true);
    held.clear();
    tasks.forEach(Task::published);
  }

  /** The key under which a cell's latest status waits for its commit. */
  public static String statusKey(String cell) {
    return "status/" + cell;
  }

  void add(List<Entry> entries, List<? extends Task> saving, boolean hurry) {
    add(entries, new LinkedHashMap<>(), saving, hurry);
  }

  private void add(
      List<Entry> entries, Map<String, Entry> latest, List<? extends Task> saving, boolean hurry) {
    for (Task task : saving) {
      task.save(latest, clock);
      task.link.save(latest);
      campaign.saveWith(task, latest);
    }
    // Read under the journal's lock, the clock last saved is no earlier than any state saved.
    synchronized (journal) {
      Task.saveState(latest, BenchClock.Saved.KEY, StateJson.write(clock.saved()));
      journal.add(entries, latest, hurry);
    }
  }
}
