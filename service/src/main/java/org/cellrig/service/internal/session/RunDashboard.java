package org.cellrig.service.internal.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.cellrig.app.dashboard.Dashboard;
import org.cellrig.scheduler.Steering;
import org.jspecify.annotations.Nullable;

/** A run's dashboard. It starts on a thread of its own, and its failure is only a warning. */
public final class RunDashboard implements AutoCloseable {
  /** Starts a study's dashboard where its user wants it. */
  public interface Starter {
    Dashboard start(Path database, Dashboard.Runs runs) throws IOException;
  }

  private final Consumer<String> notes;
  private @Nullable Dashboard dashboard;
  private boolean closed;

  public RunDashboard(Starter starter, Path database, Steering run, Consumer<String> notes) {
    this.notes = notes;
    Thread thread = new Thread(() -> start(starter, database, run), "cellrig-dashboard-start");
    thread.setDaemon(true);
    thread.start();
  }

  synchronized Optional<String> url() {
    return Optional.ofNullable(closed ? null : dashboard).map(Dashboard::url);
  }

  private void start(Starter starter, Path database, Steering run) {
    try {
      keep(starter.start(database, () -> Optional.of(run)));
    } catch (IOException | RuntimeException | LinkageError e) {
      notes.accept("warning: the run goes on without a dashboard: " + e.getMessage());
    }
  }

  private synchronized void keep(Dashboard started) {
    if (closed) {
      started.close();
    } else {
      dashboard = started;
      notes.accept("Dashboard: " + started.url());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (dashboard != null) {
      dashboard.close();
    }
  }
}
