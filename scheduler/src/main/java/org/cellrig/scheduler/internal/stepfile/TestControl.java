package org.cellrig.scheduler.internal.stepfile;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.stepfile.StepFileChannel;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.Status;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.Test;
import org.cellrig.drivers.internal.stepfile.StoredRecord;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.internal.driven.Supervisor;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.schedules.internal.campaign.FileNames;
import org.cellrig.schedules.internal.formats.NewareFormat;
import org.cellrig.schedules.internal.stretches.Stretch;
import org.jspecify.annotations.Nullable;

/**
 * Starts, follows and stops a cell's tests on the cycler, and tells them from anybody else's.
 *
 * <p>A test is the cell's own only if it bears a label that was saved before its start was sent. A
 * start is sent once. If its test does not show, the file is deleted and another is written, and
 * should the first one run after all, it is stopped and its records are kept.
 */
final class TestControl {
  /** How long a channel must be seen to stay as it was, before a start counts as lost. */
  private static final double START_LOST_S = 60;

  /** How long a label or a state may trail the test's number. */
  private static final double SETTLE_S = 3 * StepFileLog.LIVE_AGE_S;

  private static final int MOST_REFUSALS = 3;
  private static final int MOST_GIVEN_UP = 20;
  private static final int LONGEST_NAME = 8;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** What is saved, to go on from after a restart. */
  static final class State {
    /** Sets this cell's labels apart from those of a namesake in another study. */
    String mark = Integer.toString(RANDOM.nextInt(1 << 21, 1 << 25), Character.MAX_RADIX);

    int files;
    int refusals;
    @Nullable FileTest test;

    /** The latest test on the channel that has been accounted for. */
    long knownId = FileTest.NOT_SEEN;

    /** The label of that test if it was the cell's own, or else empty. */
    String knownLabel = "";

    List<String> givenUp = new ArrayList<>();

    /** Whether the channel may be another than that on which the test was started. */
    boolean moved;
  }

  private final State state;
  private final Task task;
  private final Link link;
  private final StepFileChannel channel;
  private final StepFileLog log;
  private final Supervisor supervisor;
  private boolean unsent;
  private boolean behind;
  private boolean halted;
  private double unchangedFromS = Double.NaN;
  private double unlabelledFromS = Double.NaN;
  private double idleFromS = Double.NaN;
  private double pausedAtS = Double.NaN;

  TestControl(
      State state, Task task, StepFileChannel channel, StepFileLog log, Supervisor supervisor) {
    this.state = state;
    this.task = task;
    this.channel = channel;
    this.log = log;
    this.supervisor = supervisor;
    link = task.link;
  }

  /** The cell's test, from the writing of its file until its last record is logged. */
  @Nullable FileTest test() {
    return state.test;
  }

  /** Whether a file is written, and its start has yet to be sent. */
  boolean unsent() {
    return unsent;
  }

  /** Whether the cell's test may be under way, with no stop that the cycler has acknowledged. */
  boolean mayRun() {
    return state.test != null && !unsent && !halted;
  }

  /** Whether the cycler has records that are not logged yet. */
  boolean behind() {
    return behind;
  }

  /** Writes the next file. Its start must not be sent until this state is saved. */
  void write(String cell, Stretch stretch, Step.Cell first) throws IOException {
    String name = FileNames.plain(cell, LONGEST_NAME);
    String label = (name.isEmpty() ? "cell" : name) + "-" + state.mark + "-" + (state.files + 1);
    channel.write(label, new NewareFormat().write(stretch.schedule(), label).get(0).bytes());
    state.files++;
    state.test = FileTest.of(label, stretch, first, task.clock.nowS());
    unsent = true;
    halted = false;
  }

  /** Drops a file whose start was never sent. */
  void discard() {
    state.test = null;
    unsent = false;
  }

  /** Sends the start, and says what the cycler had against it, if anything. */
  @Nullable String start(FileTest test) throws InstrumentException {
    unsent = false;
    unchangedFromS = Double.NaN;
    test.originS = task.clock.nowS();
    try {
      link.order(() -> channel.start(test.label));
      state.refusals = 0;
      return null;
    } catch (InstrumentException e) {
      if (e.kind() != InstrumentException.Kind.REFUSED) {
        throw e;
      }
      // The file stays, for a person to open in the step editor. A reply can be a stale one.
      remember(test);
      discard();
      String problem =
          e.getMessage()
              + ", which step_folder_on_neware_pc sets. The reason is in the BTS Client's log";
      if (++state.refusals >= MOST_REFUSALS) {
        state.refusals = 0;
        supervisor.trip(problem, false);
      }
      return problem;
    }
  }

  void stop(FileTest test, String reason) throws InstrumentException {
    test.stopReason = test.stopReason.isEmpty() ? reason : test.stopReason;
    link.order(() -> channel.stop(test.id));
    halted = true;
  }

  /** Says that nothing is known of what the channel did since it was last seen. */
  void outage() {
    unchangedFromS = Double.NaN;
    idleFromS = Double.NaN;
  }

  void moved() {
    state.moved = true;
  }

  /**
   * Finds out whose the channel's latest test is.
   *
   * @return whether that is known, and is not somebody else's test under way
   */
  boolean identify(Status status, Test latest) throws InstrumentException {
    if (state.moved) {
      settleMove(latest);
    }
    FileTest test = state.test;
    if (test != null && test.id != FileTest.NOT_SEEN) {
      return true;
    } else if (state.knownId != FileTest.NOT_SEEN && latest.id() != state.knownId) {
      return identifyNew(latest);
    }
    state.knownId = latest.id();
    unlabelledFromS = Double.NaN;
    double nowS = task.clock.nowS();
    if (test != null && !unsent) {
      unchangedFromS =
          Double.isNaN(unchangedFromS) || !status.state().idle() ? nowS : unchangedFromS;
      if (nowS - unchangedFromS >= START_LOST_S) {
        task.outbox.warn(
            "The start of "
                + test.label
                + " has come to nothing. That file is given up, and another is written.");
        giveUp(test);
      }
      return true;
    } else if (status.state().idle()) {
      return true;
    } else if (status.state() == StepFileChannel.State.UNKNOWN) {
      supervisor.missed(
          "the channel is in the state '" + status.word() + "', which counts as busy");
    } else if (state.knownLabel.isEmpty()) {
      supervisor.trip(
          "its channel is running a test that cellrig did not start. That test is left alone",
          false);
    } else {
      // Somebody has told the BTS Client to continue a test that cellrig had stopped.
      adopt(FileTest.stray(state.knownLabel, latest.id(), nowS));
      return true;
    }
    return false;
  }

  private boolean identifyNew(Test latest) throws InstrumentException {
    String label = link.ask(() -> channel.label(latest.id()));
    double nowS = task.clock.nowS();
    FileTest test = state.test;
    if (test != null && !unsent && label.equals(test.label)) {
      test.id = latest.id();
      adopt(test);
      return true;
    } else if (state.givenUp.remove(label)) {
      giveUp(test);
      adopt(FileTest.stray(label, latest.id(), Double.NEGATIVE_INFINITY));
      return true;
    }
    unlabelledFromS = Double.isNaN(unlabelledFromS) ? nowS : unlabelledFromS;
    if (nowS - unlabelledFromS >= SETTLE_S) {
      giveUp(test);
      know(latest.id(), "");
      log.lostSight(nowS, "a test that cellrig did not start");
      supervisor.trip(
          "a test that cellrig did not start has been started on its channel. That test is left alone",
          false);
    }
    return false;
  }

  private void settleMove(Test latest) throws InstrumentException {
    FileTest test = state.test;
    String label = link.ask(() -> channel.label(latest.id()));
    state.moved = false;
    if (test != null && label.equals(test.label)) {
      return;
    } else if (test != null) {
      task.outbox.warn(
          "The last records of its step file "
              + test.label
              + " stay on the channel that it has left.");
      log.stopped("moved");
      log.lostSight(task.clock.nowS(), "a move to another channel");
      giveUp(test);
    }
    know(FileTest.NOT_SEEN, "");
  }

  private void adopt(FileTest test) {
    state.test = test;
    unsent = false;
    halted = false;
    idleFromS = Double.NaN;
    know(test.id, test.label);
    log.follow(test);
  }

  private void know(long id, String label) {
    state.knownId = id;
    state.knownLabel = label;
    unlabelledFromS = Double.NaN;
  }

  private void remember(FileTest givenUp) {
    state.givenUp.add(givenUp.label);
    state.givenUp.subList(0, Math.max(0, state.givenUp.size() - MOST_GIVEN_UP)).clear();
  }

  private void giveUp(@Nullable FileTest test) {
    if (test != null && !unsent) {
      remember(test);
      try {
        channel.withdraw(test.label);
      } catch (IOException e) {
        task.outbox.warn("The step file " + test.label + " could not be deleted: " + e);
      }
    }
    discard();
  }

  /** Logs one batch of the test's records, and ends the test once it is over and has no more. */
  void fetch(FileTest test, Status status, Test latest, Witness witness)
      throws InstrumentException {
    // Asked twice, since a stale reply must not end a test that is still running.
    boolean succeeded = latest.id() != test.id;
    if (succeeded && link.ask(channel::latestTest).id() == test.id) {
      return;
    }
    halted |= succeeded || (status.state().idle() && latest.complete());
    behind = false;
    if (succeeded || log.seq() < latest.records()) {
      List<StoredRecord> records = link.ask(() -> channel.records(test.id, log.seq()));
      log.take(records, test, witness);
      behind = !records.isEmpty() && (succeeded || log.seq() < latest.records());
      idleFromS = records.isEmpty() ? idleFromS : Double.NaN;
    }
    double nowS = task.clock.nowS();
    test.originS += Double.isNaN(pausedAtS) ? 0 : nowS - pausedAtS;
    pausedAtS = status.state() == StepFileChannel.State.PAUSED && !behind ? nowS : Double.NaN;
    idleFromS = !status.state().idle() ? Double.NaN : Double.isNaN(idleFromS) ? nowS : idleFromS;
    // Whether a stopped test is ever called complete is not known, so quiet counts too.
    boolean quiet = nowS - idleFromS >= SETTLE_S && log.seq() >= latest.records();
    boolean expected =
        status.state() == StepFileChannel.State.FINISHED || !test.stopReason.isEmpty();
    boolean complete =
        latest.complete()
            && log.seq() >= latest.records()
            && status.state().idle()
            && (expected || nowS - test.originS >= SETTLE_S);
    if (!behind && (succeeded || complete || quiet)) {
      end(test, succeeded ? StepFileChannel.State.UNKNOWN : status.state());
    }
  }

  private void end(FileTest test, StepFileChannel.State how) {
    state.test = null;
    if (how == StepFileChannel.State.FINISHED) {
      log.finished(test);
    } else if (how == StepFileChannel.State.PROTECTED) {
      supervisor.trip("a protection limit of its step file tripped on the Neware", false);
      log.stopped("trip: a protection limit of the step file");
    } else if (how == StepFileChannel.State.STOPPED && test.stopReason.isEmpty()) {
      supervisor.trip("its test was stopped at the Neware", false);
      log.stopped("trip: stopped at the Neware");
    } else {
      log.stopped(test.stopReason.isEmpty() ? "interrupted" : test.stopReason);
    }
  }
}
