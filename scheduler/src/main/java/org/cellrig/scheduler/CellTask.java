package org.cellrig.scheduler;

import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** A cell's link to the rest of the bench: its chamber, its sensor, its checkups and its status. */
abstract class CellTask extends Task {
  static final String KEY = "cell/";

  /**
   * What a cell is wired to.
   *
   * @param borrowed the sensor to use in place of the channel's own
   */
  record Wiring(
      Link link,
      BenchClock clock,
      Journal journal,
      Measurements measurements,
      @Nullable SharedChamber chamber,
      @Nullable Thermometer borrowed) {}

  /** What a cell is doing, in the words of its status. */
  record Doing(
      String state, String detail, String activity, double voltageV, double currentA, double soc) {}

  final Campaign.Cell cell;
  final CellParts parts;
  private final Wiring wiring;
  private @Nullable CompletableFuture<Study.Measured> measurement;
  private double temperatureC = Double.NaN;
  private String announced = "";
  private volatile Entry.@Nullable CellStatus status;
  private volatile boolean publishedAtRest;

  CellTask(Campaign.Cell cell, CellParts parts, Wiring wiring) {
    super(wiring.link(), parts.outbox(), wiring.clock());
    this.cell = cell;
    this.parts = parts;
    this.wiring = wiring;
  }

  abstract Doing doing();

  abstract Object state();

  /**
   * Whether it needs the run no longer: it is finished, stopped or tripped, and its output is off.
   */
  abstract boolean atRest();

  /** What is still not as a command left it, such as an output that could not be turned off. */
  abstract @Nullable String unconfirmed();

  /** Carries out a command, and acts on it at once. */
  Steering.Reply obey(Steering.Command command) {
    Steering.Reply reply = parts.standing().obey(command);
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
  Entry.@Nullable CellStatus lastStatus() {
    return status;
  }

  /** Whether it was {@link #atRest} when last published. Any thread may ask. */
  boolean publishedAtRest() {
    return publishedAtRest;
  }

  @Override
  void save(Map<String, Entry> latest) {
    saveState(latest, KEY + cell.name(), StateJson.write(state()));
    saveState(latest, Standing.KEY + cell.name(), StateJson.write(parts.standing()));
    Entry.CellStatus present = status();
    status = present;
    publishedAtRest = atRest();
    latest.put("status/" + cell.name(), present);
  }

  /** Puts each change of state on record, however briefly it lasts. */
  void announce(String state) {
    if (!state.equals(announced)) {
      announced = state;
      outbox.add(status());
    }
  }

  /** The surroundings now, with the temperature of this reading, or else the last one. */
  Surroundings around(@Nullable Reading reading) {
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

  @Nullable SharedChamber chamber() {
    return wiring.chamber();
  }

  /** Whether a checkup has ended, and will be sent to be measured when that is published. */
  boolean endedCheckup() {
    return measurement == null && parts.itinerary().phase() == Itinerary.Phase.MEASURING;
  }

  @Override
  void published() {
    if (endedCheckup()) {
      measurement = wiring.measurements().request(cell.name(), parts.itinerary().checkups());
    }
  }

  /** The result of the checkup that has ended, once it is in. */
  Study.@Nullable Measured measured() {
    Study.Measured result = measurement == null ? null : measurement.getNow(null);
    measurement = result == null ? measurement : null;
    return result;
  }

  private Entry.CellStatus status() {
    Doing doing = doing();
    Itinerary itinerary = parts.itinerary();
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
        itinerary.cycle(),
        itinerary.checkups(),
        doing.voltageV(),
        doing.currentA(),
        temperatureC,
        doing.soc(),
        itinerary.soh(),
        itinerary.nextCheckupS(nowS),
        itinerary.timeLeftS(nowS));
  }
}
