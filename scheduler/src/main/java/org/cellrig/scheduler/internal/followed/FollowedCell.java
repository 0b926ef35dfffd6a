package org.cellrig.scheduler.internal.followed;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.cellrig.scheduler.internal.chamber.SharedChamber;
import org.cellrig.scheduler.internal.journal.Recorder;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.scheduler.internal.safety.LimitWatch;
import org.cellrig.scheduler.internal.safety.Surroundings;
import org.cellrig.scheduler.internal.safety.TripWatch;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** Reads a channel whose schedule the maker's software runs, and raises its alarms. */
public final class FollowedCell extends CellTask {
  private static final int MOST_FETCHED = 500_000;
  private static final int ROWS_PER_TICK = 5000;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    public CellParts.State parts = new CellParts.State();
    FollowedLog.State log = new FollowedLog.State();
    String bookmark = "";
    double benchTimeS = Double.NEGATIVE_INFINITY;
    boolean begun;
    boolean stopOwed;
    boolean alarmed;
    boolean heatAlarmed;
    TripWatch tripWatch = new TripWatch();
  }

  private final State state;

  private final FollowedChannel channel;
  private final FollowedLog log;

  /** Fetched, but not yet logged. The bookmark is that of the last row logged. */
  private final Deque<FollowedChannel.Row> fetched = new ArrayDeque<>();

  private boolean caughtUp;
  private double fetchedAtS;
  private double newestRowS;
  private @Nullable Reading present;
  private @Nullable String problem;
  private boolean leaving;
  private boolean claimsDanger;
  private boolean rowBeyondLimit;
  private boolean lateAlarmRaised;

  private FollowedCell(Campaign.Cell cell, State state, CellParts parts, Wiring wiring) {
    super(cell, parts, wiring);
    this.state = state;

    channel = link.instrument().followedChannel(cell.channel().channel());
    log = new FollowedLog(state.log, name(), parts);
    dueS = clock.nowS();
  }

  /** Takes a cell up from its saved state, or from its beginning. */
  public static FollowedCell of(
      Campaign.Cell cell,
      @Nullable String saved,
      Function<CellParts.State, CellParts> parts,
      Wiring wiring) {
    State state = saved == null ? new State() : StateJson.read(saved, State.class);
    CellParts made = parts.apply(state.parts);
    if (saved == null) {
      made.progress().skipFirstCheckup();
    }
    return new FollowedCell(cell, state, made, wiring);
  }

  @Override
  public boolean vacate() {
    leaving = true;
    return true;
  }

  /** The saved state of a cell that is taken out of its campaign, with its recording closed. */
  public static String removed(String saved, Function<CellParts.State, CellParts> partsOf) {
    State state = StateJson.read(saved, State.class);
    Recorder recorder = partsOf.apply(state.parts).recorder();
    recorder.endStep(state.log.rowS, "removed");
    recorder.endRecording(null);
    return StateJson.write(state);
  }

  @Override
  public void tick() {
    Study.Measured measured = measured();
    if (measured != null) {
      parts.measured(measured, clock.nowS(), true);
    }
    dueS = clock.nowS() + parts.progress().plan().logging().samplePeriodS();
    if (following() || state.stopOwed) {
      try {
        link.ensure(outbox);
        exchange();
        if (problem != null) {
          outbox.info("The channel answers again.");
        }
        problem = null;
      } catch (InstrumentException e) {
        if (problem == null) {
          outbox.warn(
              "The followed channel cannot be read, and its limits are not being checked: "
                  + e.getMessage());
        }
        problem = String.valueOf(e.getMessage());
      }
      channel.notices().forEach(outbox::warn);
      finishIfDue();
    }
    if (parts.interlocks().stopped()) {
      parts.recorder().endStep(state.log.rowS, "stopped");
    }
    announce(doing().state());
    dueS = !state.stopOwed && (leaving || !following()) ? NEVER : dueS;
  }

  private boolean following() {
    return !parts.interlocks().stopped() && parts.progress().phase() != CellProgress.Phase.FINISHED;
  }

  private void exchange() throws InstrumentException {
    Reading reading = link.ask(channel::read);
    present = reading;
    watch(reading);
    boolean fit = !state.alarmed && !parts.interlocks().tripped() && !leaving;
    if (!state.begun && (fit || reading.outputOn())) {
      // Noted first: a start whose outcome is unknown is never sent again.
      state.begun = true;
      startSchedule(reading);
    }
    if (state.stopOwed) {
      link.order(channel::stop);
      state.stopOwed = false;
      outbox.info("The schedule has been stopped.");
    }
    // The instrument keeps what cannot be stored now, or else it becomes a gap.
    if (around(reading).storeFailing()) {
      return;
    }
    if (fetched.isEmpty() || !caughtUp) {
      fetch();
    }
    if (caughtUp) {
      logFetched();
    }
    boolean more = !fetched.isEmpty() && parts.progress().phase() == CellProgress.Phase.AGING;
    dueS = more ? clock.nowS() : dueS;
  }

  /** Rows carry only their test's time. The newest is about now, which dates those before it. */
  private void fetch() throws InstrumentException {
    String bookmark = fetched.isEmpty() ? state.bookmark : fetched.getLast().bookmark();
    List<FollowedChannel.Row> rows = link.ask(() -> channel.poll(bookmark));
    fetched.addAll(rows);
    caughtUp = readsLate() || rows.size() <= 1 || fetched.size() >= MOST_FETCHED;
    lateAlarmRaised = false;
    fetchedAtS = clock.nowS();
    newestRowS = fetched.isEmpty() ? 0 : fetched.getLast().testTimeS();
    newestRowS = readsLate() ? Math.max(newestRowS, channel.readingTimeS()) : newestRowS;
  }

  private boolean readsLate() {
    return !Double.isNaN(channel.readingTimeS());
  }

  /** Between two exports, a cell can pass a limit and come back. Each fetch tells of the first. */
  private void watchLate(FollowedChannel.Row row, double temperatureC) {
    String cause = parts.limits().tooHot(temperatureC);
    if (cause == null) {
      cause =
          parts
              .limits()
              .passed(
                  row.reading(),
                  temperatureC,
                  parts.meter().netAh(),
                  parts.progress().capacityAh());
    }
    if (cause != null && !rowBeyondLimit && !state.alarmed && !lateAlarmRaised) {
      lateAlarmRaised = true;
      outbox.alarm(
          "Limit passed, "
              + Words.duration(row.testTimeS())
              + " into the test: "
              + cause
              + ". The channel is followed, and cellrig does not stop it.");
    }
    rowBeyondLimit = cause != null;
  }

  private void startSchedule(Reading reading) {
    String schedule = cell().channel().schedule();
    if (schedule != null && !reading.outputOn()) {
      try {
        Campaign plan = parts.progress().plan();
        CellType type = plan.cellType();
        link.order(
            () ->
                channel.start(
                    schedule,
                    plan.name() + "-" + name(),
                    type.capacityAh(),
                    LimitWatch.forInstrument(type)));
        outbox.info("Started the schedule " + schedule + ".");
      } catch (InstrumentException e) {
        outbox.warn(
            "The schedule "
                + schedule
                + " may not have started, and is not started again. Unless it was running already, look at the cycler: "
                + e.getMessage());
      }
    }
  }

  private void logFetched() {
    for (int rows = 0;
        rows < ROWS_PER_TICK
            && !fetched.isEmpty()
            && parts.progress().phase() == CellProgress.Phase.AGING;
        rows++) {
      FollowedChannel.Row row = fetched.element();
      state.benchTimeS =
          Math.max(state.benchTimeS, fetchedAtS - Math.max(0, newestRowS - row.testTimeS()));
      if (log.endsRecording(row)) {
        log.endRecording(state.benchTimeS, "schedule");
      } else {
        Surroundings around = around(row.reading());
        boolean recent = clock.nowS() - state.benchTimeS <= ChamberView.STALE_S;
        log.take(
            row, state.benchTimeS, around, recent ? around.chamberC(clock.nowS()) : Double.NaN);
        if (readsLate()) {
          watchLate(row, around.temperatureC());
        }
        state.bookmark = fetched.remove().bookmark();
      }
    }
  }

  private void watch(Reading reading) {
    double nowS = clock.nowS();
    Surroundings around = around(reading);
    // An export can bring an hour's warming at once, so its own time gives the rate.
    String heat =
        parts
            .limits()
            .overheating(
                readsLate() ? channel.readingTimeS() : nowS,
                around.temperatureC(),
                around.chamberC(nowS));
    String passed =
        parts
            .limits()
            .passed(
                reading,
                around.temperatureC(),
                parts.meter().netAh(),
                parts.progress().capacityAh());
    String cause =
        heat != null
            ? heat
            : passed != null
                ? passed
                : reading.fault() != null
                    ? "the instrument reports: " + reading.fault()
                    : around.danger();
    if (cause != null && cell().channel().stopOnLimit()) {
      // Somebody may have started the schedule again without clearing the trip.
      if (parts.interlocks().trip(cause, heat != null) || (reading.outputOn() && !state.stopOwed)) {
        state.stopOwed = true;
        outbox.alarm("Tripped, and its schedule is being stopped: " + cause + ".");
      }
    } else if ((cause != null && !state.alarmed) || (heat != null && !state.heatAlarmed)) {
      outbox.alarm(
          "Limit passed: " + cause + ". The channel is followed, and cellrig does not stop it.");
    }
    state.alarmed = cause != null;
    state.heatAlarmed = cause != null && (state.heatAlarmed || heat != null);
    boolean hot = heat != null || parts.interlocks().overheated();
    if (hot != claimsDanger) {
      claimsDanger = hot;
      claim(new SharedChamber.Claim(name(), SharedChamber.Weight.NONE, Double.NaN, 0, hot));
    }
    if (parts.interlocks().tripped()) {
      boolean unseen = Double.isNaN(around.temperatureC()) && parts.interlocks().overheated();
      state.tripWatch.see(
          nowS,
          heat != null || unseen || reading.outputOn(),
          reading.voltageV() > parts.progress().plan().cellType().trip().maxVoltageV(),
          false);
    } else {
      state.tripWatch.clear();
    }
  }

  private void finishIfDue() {
    CellProgress progress = parts.progress();
    String ending =
        progress.phase() == CellProgress.Phase.AGING && fetched.isEmpty()
            ? progress.outOfCyclesOrTime(clock.nowS())
            : null;
    if (ending != null) {
      log.endRecording(state.benchTimeS, "finished");
      if (progress.phase() == CellProgress.Phase.AGING) {
        progress.finish(ending);
        parts.noteIfFinished();
      }
    }
  }

  @Override
  public void leave() {
    leaving = true;
  }

  @Override
  public void failed(RuntimeException failure) {
    super.failed(failure);
    fetched.clear();
    dueS = leaving ? NEVER : dueS;
  }

  @Override
  public boolean atRest() {
    return !state.stopOwed && (!following() || state.tripWatch.over(clock.nowS()));
  }

  @Override
  public @Nullable String unconfirmed() {
    return null;
  }

  @Override
  public Object state() {
    return state;
  }

  @Override
  public Doing doing() {
    Interlocks interlocks = parts.interlocks();
    String word =
        interlocks.tripped() || !following()
            ? interlocks.state()
            : leaving ? "interrupted" : problem != null ? "holding" : "following";
    String detail =
        interlocks.tripped()
            ? interlocks.trip()
            : !following()
                ? parts.progress().ending()
                : leaving
                    ? "the run was interrupted; the schedule goes on"
                    : problem != null ? problem : state.alarmed ? "beyond a limit" : "";
    Reading reading = present;
    return new Doing(
        word,
        detail,
        state.log.named ? "checkup " + parts.progress().checkups() : "aging",
        reading == null ? state.log.voltageV : reading.voltageV(),
        reading == null ? state.log.currentA : reading.currentA(),
        state.log.soc);
  }
}
