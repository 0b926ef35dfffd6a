package org.cellrig.scheduler.internal.safety;

import org.cellrig.scheduler.Steering;
import org.cellrig.scheduler.internal.steering.Order;

/** What people and trips have decided about a cell. It outlives the process. */
public final class Interlocks {
  public static final String KEY = "standing/";

  private boolean paused;
  private boolean stopped;
  private boolean stoppedByName;
  private boolean finished;
  private boolean followed;
  private boolean removed;
  private boolean overheated;
  private String trip = "";
  private String task = "";
  private String doubt = "";

  Interlocks() {}

  public Interlocks(boolean followed) {
    this.followed = followed;
  }

  public boolean followed() {
    return followed;
  }

  public boolean paused() {
    return paused;
  }

  public boolean stopped() {
    return stopped;
  }

  public boolean finished() {
    return finished;
  }

  /** Whether it has been taken out of its campaign. */
  public boolean removed() {
    return removed;
  }

  public boolean tripped() {
    return !trip.isEmpty();
  }

  public String trip() {
    return trip;
  }

  /** Whether its own heat tripped it, so that its chamber must stay safe. */
  public boolean overheated() {
    return overheated;
  }

  /** What its protocol has asked a person to do before resuming it; empty if nothing. */
  public String task() {
    return task;
  }

  /** Why a person must confirm that this is the cell on its channel; empty if nobody need. */
  public String doubt() {
    return doubt;
  }

  /** Whether it goes on only when a person resumes it. */
  public boolean awaitsPerson() {
    return paused || !task.isEmpty() || !doubt.isEmpty();
  }

  public void setFinished(boolean finished) {
    this.finished = finished;
  }

  public void setRemoved(boolean removed) {
    this.removed = removed;
  }

  public void setTask(String task) {
    this.task = task;
  }

  public void setDoubt(String doubt) {
    this.doubt = doubt;
  }

  /** Records a trip, and says whether that is news. The first cause stands, unless heat follows. */
  public boolean trip(String cause, boolean byHeat) {
    if (tripped() && (overheated || !byHeat)) {
      return false;
    }
    trip = cause;
    overheated = byHeat;
    return true;
  }

  /** The state to show while no run is at hand to say more. */
  public String state() {
    return removed
        ? "removed"
        : tripped()
            ? "tripped"
            : finished ? "finished" : stopped ? "stopped" : paused ? "paused" : "waiting";
  }

  /** Carries out a pause, a resume or a stop, or says why not. */
  public Steering.Reply obey(Order order) {
    boolean named = order.cell() != null;
    if (removed) {
      return new Steering.Reply(!named, "has been taken out of the campaign");
    } else if (finished && !tripped()) {
      return new Steering.Reply(true, "has already finished");
    } else if (order.kind() == Order.Kind.STOP) {
      stoppedByName |= named;
      stopped = true;
      return new Steering.Reply(
          true,
          followed
              ? "is no longer followed; its schedule goes on"
              : overheated
                  ? "is stopped. It has overheated, and cellrig no longer watches it"
                  : "is stopped");
    } else if (order.kind() == Order.Kind.PAUSE) {
      paused = !followed;
      return followed
          ? new Steering.Reply(
              false, "is a followed channel: pause it in the cycler's own software")
          : new Steering.Reply(
              true, stopped ? "stays stopped" : tripped() ? "stays tripped" : "is paused");
    }
    return resume(named, order.kind() == Order.Kind.CLEAR_TRIP_AND_RESUME);
  }

  private Steering.Reply resume(boolean named, boolean clearTrip) {
    if (tripped() && !clearTrip) {
      return new Steering.Reply(
          false, "is tripped (" + trip + "). Look at the cell, then resume with --clear-trip");
    } else if (!named && stoppedByName) {
      return new Steering.Reply(
          true, "stays stopped, since it was stopped by name. Name it to resume it");
    } else if (!named && !doubt.isEmpty()) {
      return new Steering.Reply(false, "waits " + doubt);
    }
    String cleared = tripped() ? "has its trip cleared, and " : "";
    paused = false;
    stopped = false;
    stoppedByName = false;
    overheated = false;
    trip = "";
    task = "";
    doubt = "";
    return new Steering.Reply(true, cleared + "is resumed");
  }
}
