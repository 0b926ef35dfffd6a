package org.cellrig.scheduler.internal.chamber;

import static org.cellrig.scheduler.Words.quantity;

import java.time.Instant;
import java.util.Map;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** Watches a chamber, and sets it to what its cells need or to its safe temperature. */
public final class ChamberTask extends Task {
  public static final String KEY = "chamber/";

  private static final double PERIOD_S = 2;

  /** A danger is shown for this long at least, so that every cell sees it. */
  private static final double DANGER_LASTS_S = 3 * LONGEST_PERIOD_S;

  private static final double SLOW_S = 6 * 3600;

  /** Controllers round a set-point, some to whole degrees Fahrenheit. */
  private static final double ROUNDING_C = 0.55;

  private static final int TRIES_ON_LEAVING = 5;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    double readAtS = Double.NEGATIVE_INFINITY;
    double temperatureC = Double.NaN;
    double setpointC = Double.NaN;
    double inBandSinceS = Double.NaN;
    double awaySinceS = Double.NaN;
    boolean reached;
    @Nullable String danger;
    double dangerAtS;

    /** Whether cellrig has set it only because of a danger. */
    boolean seized;

    double dueS;
    double setSinceS;

    /** A copy on a clock that is so far ahead of this one. */
    public State shifted(double aheadS) {
      State copy = StateJson.read(StateJson.write(this), State.class);
      copy.readAtS += aheadS;
      copy.inBandSinceS += aheadS;
      copy.awaySinceS += aheadS;
      copy.dangerAtS += aheadS;
      copy.dueS += aheadS;
      copy.setSinceS += aheadS;
      return copy;
    }
  }

  private final State state;
  private final Lab.ChamberSpec spec;
  private final Chamber chamber;
  private final String title;
  private final String subject;
  private final SharedChamber shared;
  private int armedOnConnection;
  private double reportedSetpointC = Double.NaN;
  private @Nullable String ownDanger;
  private boolean failing;
  private boolean alarmed;
  private int triesLeft = Integer.MAX_VALUE;

  public ChamberTask(State state, Lab.ChamberSpec spec, Link link, BenchClock clock) {
    super(link, new Outbox(clock, null), clock);
    this.state = state;
    this.spec = spec;
    title = ChamberView.title(spec.name());
    subject = title.replaceFirst("^chamber", "Chamber");
    chamber = link.instrument().chamber();
    shared = new SharedChamber(view());
    dueS = Math.max(clock.nowS(), state.dueS);
  }

  public SharedChamber shared() {
    return shared;
  }

  @Override
  public void tick() {
    boolean done = false;
    try {
      link.ensure(outbox);
      Chamber.State reading = link.ask(chamber::read);
      observe(reading);
      mindDanger();
      steer(reading);
      if (failing) {
        outbox.info(subject + " answers again.");
      }
      failing = false;
      alarmed = false;
      done = true;
    } catch (InstrumentException e) {
      mindDanger();
      missed(e);
    }
    shared.show(view());
    state.dueS = clock.nowS() + PERIOD_S;
    boolean leaving = triesLeft != Integer.MAX_VALUE;
    // A chamber with a danger in it is never given up on.
    dueS =
        leaving && (done || (--triesLeft <= 0 && (state.danger == null || link.replaced())))
            ? NEVER
            : state.dueS;
  }

  private void observe(Chamber.State reading) {
    double nowS = clock.nowS();
    boolean watched = nowS - state.readAtS <= ChamberView.STALE_S;
    boolean inBand = Math.abs(reading.temperatureC() - state.setpointC) <= spec.bandC();
    state.inBandSinceS =
        !inBand
            ? Double.NaN
            : watched && !Double.isNaN(state.inBandSinceS) ? state.inBandSinceS : nowS;
    state.reached |= inBand;
    state.readAtS = nowS;
    state.temperatureC = reading.temperatureC();
    reportedSetpointC = reading.setpointC();
    if (inBand || Double.isNaN(state.setpointC)) {
      state.awaySinceS = nowS;
    } else if (nowS - state.awaySinceS > SLOW_S) {
      state.awaySinceS = Double.NaN;
      outbox.alarm(
          subject
              + " is at "
              + quantity(reading.temperatureC(), "degC")
              + ", and has not reached "
              + quantity(state.setpointC, "degC")
              + " in "
              + Words.duration(SLOW_S)
              + ". Its cells are resting.");
    }
    if (reading.alarm() != null) {
      ownDanger = title + " reports an alarm: " + reading.alarm();
    } else if (reading.temperatureC() > spec.maxC() || reading.temperatureC() < spec.minC()) {
      ownDanger =
          title
              + " is at "
              + quantity(reading.temperatureC(), "degC")
              + ", outside its limits of "
              + quantity(spec.minC(), "degC")
              + " to "
              + quantity(spec.maxC(), "degC");
    } else {
      ownDanger = null;
    }
  }

  private void mindDanger() {
    String hotCell = shared.overheatedCell();
    String danger =
        hotCell == null
            ? ownDanger
            : (hotCell.startsWith("cell") ? "" : "cell ") + hotCell + " has overheated in " + title;
    if (danger != null) {
      if (state.danger == null) {
        outbox.alarm(
            "Stopping every cell in it, and sending it to "
                + quantity(spec.safeC(), "degC")
                + ": "
                + danger
                + ".");
      }
      state.seized |= Double.isNaN(state.setpointC);
      state.danger = danger;
      state.dangerAtS = clock.nowS();
      shared.show(view());
    } else if (clock.nowS() - state.dangerAtS > DANGER_LASTS_S) {
      state.danger = null;
      if (state.seized) {
        state.seized = false;
        state.setpointC = Double.NaN;
        outbox.warn("The danger in " + title + " is over. Its old set-point is not restored.");
      }
    }
  }

  private void steer(Chamber.State reading) throws InstrumentException {
    double wantedC =
        state.danger != null ? spec.safeC() : shared.wantedC(state.setpointC, spec.safeC());
    if (Double.isNaN(wantedC)) {
      return;
    }
    // In a danger the safe set-point goes first, and does not wait on the limits being accepted.
    if (armedOnConnection != link.connections() && state.danger == null) {
      link.order(() -> chamber.arm(spec.minC(), spec.maxC()));
      armedOnConnection = link.connections();
    }
    boolean changes = wantedC != state.setpointC;
    if (changes || Math.abs(reading.setpointC() - wantedC) > ROUNDING_C) {
      link.order(() -> chamber.setTemperature(wantedC));
      reportedSetpointC = wantedC;
      if (changes) {
        state.setpointC = wantedC;
        state.setSinceS = clock.nowS();
        state.reached = Math.abs(reading.temperatureC() - wantedC) <= spec.bandC();
        state.inBandSinceS = state.reached ? clock.nowS() : Double.NaN;
        state.awaySinceS = clock.nowS();
        outbox.info(subject + " is set to " + quantity(wantedC, "degC") + ".");
      } else {
        outbox.warn(
            subject
                + " was found set to "
                + quantity(reading.setpointC(), "degC")
                + ", and is set back to "
                + quantity(wantedC, "degC")
                + ".");
      }
    }
  }

  private void missed(InstrumentException failure) {
    String problem = subject + ": " + failure.getMessage();
    boolean serious = !view().fresh(clock.nowS()) || state.danger != null || triesLeft == 1;
    if (serious && !alarmed) {
      alarmed = true;
      outbox.alarm(problem + " Its temperature is not under control.");
    } else if (!failing) {
      outbox.warn(problem);
    }
    failing = true;
  }

  private ChamberView view() {
    return new ChamberView(
        spec.name(),
        state.readAtS,
        state.temperatureC,
        state.setpointC,
        state.inBandSinceS,
        state.setSinceS,
        state.danger);
  }

  @Override
  public void leave() {
    triesLeft = TRIES_ON_LEAVING;
  }

  @Override
  public boolean goesFirst() {
    return true;
  }

  public Lab.ChamberSpec spec() {
    return spec;
  }

  @Override
  public void save(Map<String, Entry> latest, BenchClock campaign) {
    saveState(
        latest,
        KEY + spec.name(),
        StateJson.write(campaign.aheadS() == 0 ? state : state.shifted(campaign.aheadS())));
    boolean inBand = !Double.isNaN(state.inBandSinceS) || Double.isNaN(state.setpointC);
    String word =
        state.danger != null
            ? "alarm"
            : failing
                ? "unreachable"
                : inBand ? "ready" : state.reached ? "out-of-band" : "settling";
    latest.put(
        "chamber-status/" + spec.name(),
        new Entry.ChamberStatus(
            spec.name(), Instant.now(), word, state.temperatureC, reportedSetpointC));
  }
}
