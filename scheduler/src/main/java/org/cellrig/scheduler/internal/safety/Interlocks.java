package org.cellrig.scheduler.internal.safety;

import org.cellrig.scheduler.Steering;

/** What people and trips have decided about a cell. It outlives the process. */
public final class Interlocks {
  public static final String KEY = "standing/";

  private boolean paused;
  private boolean stopped;
  private boolean finished;
  private boolean followed;
  private boolean overheated;
  private String trip = "";

  public Interlocks() {}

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

  public void setFinished(boolean finished) {
    this.finished = finished;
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
    return tripped()
        ? "tripped"
        : finished ? "finished" : stopped ? "stopped" : paused ? "paused" : "waiting";
  }

  /** Carries out a command, or says why not. */
  public Steering.Reply obey(Steering.Command command) {
    if (finished && !tripped()) {
      return new Steering.Reply(true, "has already finished");
    }
    if (command == Steering.Command.STOP) {
      stopped = true;
      return new Steering.Reply(
          true, followed ? "is no longer followed; its schedule goes on" : "is stopped");
    }
    if (command == Steering.Command.PAUSE) {
      paused = !followed;
      return followed
          ? new Steering.Reply(
              false, "is a followed channel: pause it in the cycler's own software")
          : new Steering.Reply(true, "is paused");
    }
    if (tripped() && command == Steering.Command.RESUME) {
      return new Steering.Reply(
          false, "is tripped (" + trip + "). Look at the cell, then resume with --clear-trip");
    }
    String cleared = tripped() ? "has its trip cleared, and " : "";
    paused = false;
    stopped = false;
    overheated = false;
    trip = "";
    return new Steering.Reply(true, cleared + "is resumed");
  }
}
