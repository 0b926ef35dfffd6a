package org.cellrig.scheduler.internal.cell;

import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Steering;
import org.cellrig.scheduler.internal.chamber.SharedChamber;
import org.cellrig.scheduler.internal.chamber.Thermometer;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.Measurements;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.scheduler.internal.safety.Surroundings;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** A cell's link to the rest of the bench: its chamber, its sensor, its checkups and its status. */
public abstract class CellTask extends Task {
  public static final String KEY = "cell/";

  /**
   * What a cell is wired to.
   *
   * @param borrowed the sensor to use in place of the channel's own
   */
  public record Wiring(
      Link link,
      BenchClock clock,
      Journal journal,
      Measurements measurements,
      @Nullable SharedChamber chamber,
      @Nullable Thermometer borrowed) {}

  /** What a cell is doing, in the words of its status. */
  public record Doing(
      String state, String detail, String activity, double voltageV, double currentA, double soc) {}

  public final Campaign.Cell cell;
  public final CellParts parts;
  private final Wiring wiring;
  private @Nullable CompletableFuture<Study.Measured> measurement;
  private double temperatureC = Double.NaN;
  private String announced = "";
  private volatile Entry.@Nullable CellStatus status;
  private volatile boolean publishedAtRest;

  public CellTask(Campaign.Cell cell, CellParts parts, Wiring wiring) {
    super(wiring.link(), parts.outbox(), wiring.clock());
    this.cell = cell;
    this.parts = parts;
    this.wiring = wiring;
  }

  public abstract Doing doing();

  public abstract Object state();

  /**
   * Whether it needs the run no longer: it is finished, stopped or tripped, and its output is off.
   */
  public abstract boolean atRest();

  /** What is still not as a command left it, such as an output that could not be turned off. */
  public abstract @Nullable String unconfirmed();

  /** Carries out a command, and acts on it at once. */
  public Steering.Reply obey(Steering.Command command) {
    Steering.Reply reply = parts.interlocks().obey(command);
    if (reply.done()) {
      outbox.info("On request, the cell " + reply.message() + ".");
      tick();
    }
    String problem = reply.done() ? unconfirmed() : null;
    return new Steering.Reply(
        reply.done() && problem == null,
        cell.name() + " " + reply.message() + (problem == null ? "" : ", but " + problem));
  }

  /** The status as last published. Any thread may ask. */
  public Entry.@Nullable CellStatus lastStatus() {
    return status;
  }

  /** Whether it was {@link #atRest} when last published. Any thread may ask. */
  public boolean publishedAtRest() {
    return publishedAtRest;
  }

  @Override
  public void save(Map<String, Entry> latest) {
    saveState(latest, KEY + cell.name(), StateJson.write(state()));
    saveState(latest, Interlocks.KEY + cell.name(), StateJson.write(parts.interlocks()));
    Entry.CellStatus present = status();
    status = present;
    publishedAtRest = atRest();
    latest.put("status/" + cell.name(), present);
  }

  /** Puts each change of state on record, however briefly it lasts. */
  public void announce(String state) {
    if (!state.equals(announced)) {
      announced = state;
      outbox.add(status());
    }
  }

  /** The surroundings now, with the temperature of this reading, or else the last one. */
  public Surroundings around(@Nullable Reading reading) {
    Thermometer borrowed = wiring.borrowed();
    if (borrowed != null) {
      temperatureC = borrowed.temperatureAt(clock.nowS());
    } else if (reading != null) {
      temperatureC = reading.temperatureC();
    }
    SharedChamber chamber = wiring.chamber();
    return new Surroundings(
        temperatureC, chamber == null ? null : chamber.view(), wiring.journal().failing());
  }

  public @Nullable SharedChamber chamber() {
    return wiring.chamber();
  }

  /** Whether a checkup has ended, and will be sent to be measured when that is published. */
  public boolean endedCheckup() {
    return measurement == null && parts.progress().phase() == CellProgress.Phase.MEASURING;
  }

  @Override
  public void published() {
    if (endedCheckup()) {
      measurement = wiring.measurements().request(cell.name(), parts.progress().checkups());
    }
  }

  /** The result of the checkup that has ended, once it is in. */
  public Study.@Nullable Measured measured() {
    Study.Measured result = measurement == null ? null : measurement.getNow(null);
    measurement = result == null ? measurement : null;
    return result;
  }

  private Entry.CellStatus status() {
    Doing doing = doing();
    CellProgress progress = parts.progress();
    String instruction = parts.recorder().instruction();
    double nowS = clock.nowS();
    return new Entry.CellStatus(
        cell.name(),
        Instant.now(),
        nowS,
        cell.channel().name(),
        cell.channel().chamber(),
        doing.state(),
        doing.detail(),
        doing.activity(),
        instruction == null ? "" : instruction,
        progress.cycle(),
        progress.checkups(),
        doing.voltageV(),
        doing.currentA(),
        temperatureC,
        doing.soc(),
        progress.soh(),
        progress.nextCheckupS(nowS),
        progress.timeLeftS(nowS));
  }
}
