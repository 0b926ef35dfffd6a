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
import org.cellrig.scheduler.internal.lanes.Logbook;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.scheduler.internal.safety.Surroundings;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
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
   * @param lease its hold on its channel
   */
  public record Wiring(
      Link link,
      BenchClock clock,
      Journal journal,
      Measurements measurements,
      @Nullable SharedChamber chamber,
      @Nullable Thermometer borrowed,
      Lease lease) {}

  /** What a cell is doing, in the words of its status. */
  public record Doing(
      String state, String detail, String activity, double voltageV, double currentA, double soc) {}

  private final String name;
  private volatile Campaign.Cell cell;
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
    name = cell.name();
    this.parts = parts;
    this.wiring = wiring;
  }

  public abstract Doing doing();

  public abstract Object state();

  /** Whether it needs the run no longer: it is finished, stopped or safely tripped, and off. */
  @Override
  public abstract boolean atRest();

  /** What is still not as a command left it, such as an output that could not be turned off. */
  protected abstract @Nullable String unconfirmed();

  /** Takes its place at its chamber, as it is put on its lane. */
  public void begin() {}

  /**
   * Leaves its channel at once, for another or for good.
   *
   * @return whether its output is known to be off
   */
  public abstract boolean vacate();

  /** Takes the news that it is on another channel or instrument than when it last ran. */
  public void moved() {
    parts.meter().forgetCounter();
  }

  /** Carries out a skip, a checkup or a test, or says why not. */
  protected Steering.Reply changeCourse(Order order, @Nullable Asked asked) {
    return new Steering.Reply(
        false, "is a followed channel, whose steps the cycler's own software decides");
  }

  /** An extra test, as it is stored and as it was read. */
  public record Asked(ExtraTest stored, Campaign.Test test) {}

  public final String name() {
    return name;
  }

  /** The cell as its campaign now has it. Any thread may ask. */
  public final Campaign.Cell cell() {
    return cell;
  }

  public final Lease lease() {
    return wiring.lease();
  }

  /** Follows a changed plan on the same channel. What has not changed goes on unbroken. */
  public void replan(Campaign.Cell changed, Campaign plan) {
    cell = changed;
    parts.use(plan);
    parts.reopen(clock.nowS());
  }

  /** Trips it for a cause outside its channel. */
  public void trip(String cause) {
    if (parts.interlocks().trip(cause, false)) {
      outbox.alarm("Tripped: " + cause + ".");
    }
  }

  /** Carries out an order, and acts on it at once. */
  public Answer.OfCell obey(Order order, @Nullable Asked asked) {
    if (leaving()) {
      return new Answer.OfCell(name, false, name + ": the run is ending");
    }
    Steering.Reply reply =
        order.kind().changesCourse() ? changeCourse(order, asked) : parts.interlocks().obey(order);
    if (reply.done()) {
      outbox.info("On request, the cell " + reply.message() + ".");
      if (order.kind().changesCourse()) {
        outbox.add(
            new Entry.Change(clock.stamp(), name, "It " + reply.message() + ".", order.user()));
      }
      tick();
    }
    String problem = reply.done() ? unconfirmed() : null;
    return new Answer.OfCell(
        name,
        reply.done() && problem == null,
        name + " " + reply.message() + (problem == null ? "" : ", but " + problem));
  }

  /** Takes back its claim on its chamber, and gives up its channel. */
  public final void release() {
    leaveChamber();
    wiring.lease().close();
  }

  public final void leaveChamber() {
    claim(null);
  }

  protected final void claim(SharedChamber.@Nullable Claim claim) {
    SharedChamber chamber = wiring.chamber();
    if (chamber != null) {
      chamber.claim(this, claim);
    }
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
  public void save(Map<String, Entry> latest, BenchClock campaign) {
    saveState(latest, KEY + name, StateJson.write(state()));
    saveState(latest, Interlocks.KEY + name, StateJson.write(parts.interlocks()));
    Entry.CellStatus present = status();
    status = present;
    publishedAtRest = atRest();
    latest.put(Logbook.statusKey(name), present);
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
      temperatureC = borrowed.temperatureAt(clock.nowS() - clock.aheadS());
    } else if (reading != null) {
      temperatureC = reading.temperatureC();
    }
    SharedChamber chamber = wiring.chamber();
    return new Surroundings(
        temperatureC,
        chamber == null ? null : chamber.view().on(clock),
        wiring.journal().failing());
  }

  /** Whether a checkup has ended, and will be sent to be measured when that is published. */
  @Override
  public boolean awaitsPublishing() {
    return measurement == null && parts.progress().phase() == CellProgress.Phase.MEASURING;
  }

  @Override
  public void published() {
    if (awaitsPublishing()) {
      measurement = wiring.measurements().request(name, parts.progress().checkups());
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
        name,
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
        progress.outlook().nextCheckupS(nowS),
        progress.outlook().timeLeftS(nowS));
  }
}
