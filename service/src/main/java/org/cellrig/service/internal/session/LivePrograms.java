package org.cellrig.service.internal.session;

import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.internal.live.LiveFollower;
import org.cellrig.service.internal.programs.OutsideEstimators;
import org.cellrig.service.internal.programs.TrainingData;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;

/** Keeps a session's live estimation supplied with its campaign and its estimator programs. */
final class LivePrograms implements AutoCloseable {
  private final LiveFollower follower;
  private Campaign campaign;
  private OutsideEstimators programs;
  private boolean closed;

  /** On a real clock the programs join when they are ready, so that no cell waits for one. */
  LivePrograms(Study study, CampaignSession.Request request, boolean virtualClock) {
    Supplier<OutsideEstimators> starter =
        () ->
            OutsideEstimators.start(
                request.estimators(),
                new TrainingData(request.database()),
                warning -> warn(study, request, warning));
    boolean now = virtualClock || request.estimators().isEmpty();
    campaign = request.campaign();
    programs = now ? starter.get() : new OutsideEstimators(List.of());
    follower = LiveFollower.start(study, campaign, virtualClock, List.copyOf(programs.all()));
    if (!now) {
      Thread thread = new Thread(() -> join(starter.get()), "estimator-start");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void warn(Study study, CampaignSession.Request request, String warning) {
    String message = Character.toUpperCase(warning.charAt(0)) + warning.substring(1);
    try {
      study.commit(List.of(new Entry.Event(Instant.now(), null, Entry.Level.WARNING, message)));
    } catch (StoreException e) {
      // The run raises its own alarm when the study cannot be written.
    }
    request.notes().accept("warning: " + warning);
  }

  private synchronized void join(OutsideEstimators started) {
    if (closed) {
      started.close();
    } else {
      programs = started;
      update(campaign);
    }
  }

  Follower follower() {
    return follower;
  }

  synchronized void update(Campaign changed) {
    campaign = changed;
    follower.update(changed, List.copyOf(programs.all()));
  }

  /** Ends the programs. The follower must have finished. */
  @Override
  public synchronized void close() {
    closed = true;
    programs.close();
  }
}
