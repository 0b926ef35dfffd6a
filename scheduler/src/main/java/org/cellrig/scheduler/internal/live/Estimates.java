package org.cellrig.scheduler.internal.live;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.scheduler.internal.live.GuardedEstimator.Answers;
import org.cellrig.scheduler.internal.refit.CellsOfType;
import org.cellrig.scheduler.internal.refit.Models;
import org.cellrig.scheduler.internal.refit.Versions;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * Takes every cell a little further in each pass. It reads each cell's next batch, has every method
 * run through them on its own thread, and commits their estimates together.
 */
final class Estimates implements FollowerThread.Work {
  /** Samples per pass, shared among the cells. */
  private static final int PASS_SAMPLES = 50_000;

  private final StudyReader reader;
  private final Consumer<List<Entry>> commit;
  private final Supplier<Setup> setups;
  private final Versions versions;
  private final Map<String, CellTrack> tracks = new LinkedHashMap<>();
  private final Map<String, EstimatorThread> threads = new LinkedHashMap<>();
  private final Map<String, Models> modelsByType = new HashMap<>();
  private @Nullable Setup adopted;
  private List<Entry> unstored = List.of();
  private boolean halfway;

  /** It closes the reader. The setup is asked for in every pass, as it may change. */
  Estimates(
      StudyReader reader, Consumer<List<Entry>> commit, Supplier<Setup> setups, Versions versions) {
    this.reader = reader;
    this.commit = commit;
    this.setups = setups;
    this.versions = versions;
  }

  @Override
  public boolean pass(boolean last) {
    store();
    Setup setup = setups.get();
    if (halfway || !setup.equals(adopted)) {
      adopt(setup);
    }
    halfway = true;
    int limit = Math.max(64, PASS_SAMPLES / Math.max(1, tracks.size()));
    Map<String, Batch> batches = new LinkedHashMap<>();
    tracks.forEach(
        (cell, track) ->
            track
                .next(versions.of(track.type().name()), limit)
                .ifPresent(batch -> batches.put(cell, batch)));
    List<Entry> entries = new ArrayList<>();
    Map<String, Map<String, Answers>> answers = estimate(batches, setup.patience(), entries);
    boolean more = false;
    for (Map.Entry<String, CellTrack> each : tracks.entrySet()) {
      Batch batch = batches.get(each.getKey());
      if (batch != null) {
        Map<String, Optional<Answers>> own = new LinkedHashMap<>();
        answers.forEach(
            (name, byCell) -> own.put(name, Optional.ofNullable(byCell.get(each.getKey()))));
        each.getValue().record(batch, own, entries);
        more |= each.getValue().behind();
      }
    }
    halfway = false;
    unstored = entries;
    store();
    return more;
  }

  /**
   * A cell goes on undisturbed unless its type or the methods changed, or a pass failed halfway.
   */
  private void adopt(Setup setup) {
    boolean undisturbed = !halfway && adopted != null && names(adopted).equals(names(setup));
    Map<String, CellTrack> before = new HashMap<>(tracks);
    Map<String, String> saved = reader.savedStates(CellTrack.KEY);
    halfway = true;
    tracks.clear();
    for (CellsOfType cells : setup.types()) {
      Models models = modelsByType.computeIfAbsent(cells.type().name(), it -> new Models(reader));
      for (String cell : cells.cells()) {
        CellTrack track = before.get(cell);
        if (undisturbed && track != null && track.type().equals(cells.type())) {
          before.remove(cell);
        } else {
          String state = saved.get(CellTrack.KEY + cell);
          track = new CellTrack(reader, cell, cells.type(), models, setup.virtualClock(), state);
        }
        tracks.put(cell, track);
      }
    }
    threads.values().forEach(thread -> before.keySet().forEach(thread::forget));
    for (String name : List.copyOf(threads.keySet())) {
      if (!names(setup).contains(name)) {
        Optional.ofNullable(threads.remove(name)).ifPresent(EstimatorThread::close);
      }
    }
    for (EstimatorFactory factory : setup.estimators()) {
      threads.computeIfAbsent(factory.name(), name -> new EstimatorThread(factory));
    }
    adopted = setup;
  }

  private static List<String> names(Setup setup) {
    return setup.estimators().stream().map(EstimatorFactory::name).toList();
  }

  /** The answers by method and cell. A method that has hung has none. */
  private Map<String, Map<String, Answers>> estimate(
      Map<String, Batch> batches, Duration patience, List<Entry> out) {
    Map<String, Future<Map<String, Answers>>> begun = new HashMap<>();
    threads.forEach(
        (name, thread) -> {
          if (!thread.hung() && !batches.isEmpty()) {
            begun.put(name, thread.begin(jobs(name, batches)));
          }
        });
    Map<String, Map<String, Answers>> answers = new LinkedHashMap<>();
    threads.forEach(
        (name, thread) -> {
          Future<Map<String, Answers>> work = begun.get(name);
          answers.put(name, work == null ? Map.of() : await(thread, work, patience));
          if (work != null && thread.hung()) {
            String message =
                ("Estimator " + name + " has given no answer for " + patience.toSeconds() + " s.")
                    + " It is stopped on every cell until the campaign is run again."
                    + " The other estimators go on.";
            out.add(
                new Entry.Event(Instant.now(), thread.cellAtWork(), Entry.Level.WARNING, message));
          }
        });
    return answers;
  }

  private List<EstimatorThread.Job> jobs(String name, Map<String, Batch> batches) {
    List<EstimatorThread.Job> jobs = new ArrayList<>();
    tracks.forEach(
        (cell, track) -> {
          Batch batch = batches.get(cell);
          if (batch != null) {
            jobs.add(new EstimatorThread.Job(cell, batch, track.knowledge(name)));
          }
        });
    return jobs;
  }

  private static Map<String, Answers> await(
      EstimatorThread thread, Future<Map<String, Answers>> work, Duration patience) {
    try {
      return thread.await(work, patience).orElse(Map.of());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while waiting for an estimator", e);
    }
  }

  private void store() {
    if (!unstored.isEmpty()) {
      commit.accept(unstored);
      unstored = List.of();
    }
  }

  @Override
  public void close() {
    threads.values().forEach(EstimatorThread::close);
    reader.close();
  }
}
