package org.cellrig.app.internal.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.cellrig.app.dashboard.Dashboard;
import org.cellrig.scheduler.Steering;
import org.jspecify.annotations.Nullable;

/** A run's dashboard. It starts on a thread of its own, and its failure is only a warning. */
final class RunDashboard implements AutoCloseable {
  private final Consumer<String> notes;
  private @Nullable Dashboard dashboard;
  private boolean closed;

  RunDashboard(DashboardFlags flags, Path database, Steering run, Consumer<String> notes) {
    this.notes = notes;
    Thread starter = new Thread(() -> start(flags, database, run), "cellrig-dashboard-start");
    starter.setDaemon(true);
    starter.start();
  }

  private void start(DashboardFlags flags, Path database, Steering run) {
    try {
      keep(flags.start(database, () -> Optional.of(run)));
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
