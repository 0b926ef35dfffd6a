package org.cellrig.scheduler;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.scheduler.internal.campaign.Sockets;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/** Steers a campaign that is not running. The next run starts from what is decided here. */
public final class StoredSteering implements Steering {
  private final Study study;
  private final Function<InstrumentConfig, Instrument> instruments;

  public StoredSteering(Study study) {
    this(study, StoredSteering::instrument);
  }

  StoredSteering(Study study, Function<InstrumentConfig, Instrument> instruments) {
    this.study = study;
    this.instruments = instruments;
  }

  /** Turns off what a run that died has left on, and says how that went for each such cell. */
  public List<Entry.Event> switchOffLeftOn() {
    return new Sockets(study, instruments).switchOffAll();
  }

  @Override
  public Reply send(Command command, @Nullable String cell) {
    List<Entry.CellStatus> statuses;
    try (StudyReader reader = study.reader()) {
      statuses = reader.cellStatuses();
    }
    Map<String, String> saved = study.savedStates();
    Sockets sockets = new Sockets(study, instruments);
    List<Entry> entries = new ArrayList<>();
    List<Reply> replies = new ArrayList<>();
    for (Entry.CellStatus status : statuses) {
      String name = status.cell();
      String stored = saved.get(Interlocks.KEY + name);
      if (stored == null || (cell != null && !cell.equals(name))) {
        continue;
      }
      Interlocks interlocks = StateJson.read(stored, Interlocks.class);
      Reply reply = interlocks.obey(command);
      String decided = StateJson.write(interlocks);
      // A run that died may have left current flowing.
      boolean halts = command == Command.PAUSE || command == Command.STOP;
      Entry.Event off = halts ? sockets.switchOff(name) : null;
      boolean reached = off == null || off.level() != Entry.Level.ALARM;
      replies.add(
          new Reply(
              reply.done() && reached,
              name
                  + " "
                  + reply.message()
                  + (off == null ? "" : ". " + off.message().replaceFirst("\\.$", ""))));
      if (!decided.equals(stored)) {
        entries.add(new Entry.StateSaved(Interlocks.KEY + name, decided));
        entries.add(
            new Entry.Event(
                Instant.now(),
                name,
                Entry.Level.INFO,
                "On request, the cell " + reply.message() + "."));
        entries.add(reached ? inState(status, interlocks) : status);
      }
    }
    study.commit(entries);
    return replies.isEmpty()
        ? unknownCell(String.valueOf(cell), statuses.stream().map(Entry.CellStatus::cell).toList())
        : together(replies);
  }

  static Reply unknownCell(String cell, List<String> cells) {
    return new Reply(
        false,
        cells.isEmpty()
            ? "no campaign has run in this database"
            : "no cell is named " + cell + ". The cells are " + String.join(", ", cells));
  }

  static Reply together(List<Reply> replies) {
    return new Reply(
        replies.stream().allMatch(Reply::done),
        replies.stream().map(reply -> reply.message() + ".").collect(Collectors.joining("\n")));
  }

  private static Entry.CellStatus inState(Entry.CellStatus was, Interlocks interlocks) {
    return new Entry.CellStatus(
        was.cell(),
        was.at(),
        was.benchTimeS(),
        was.channel(),
        was.chamber(),
        interlocks.state(),
        interlocks.tripped() ? interlocks.trip() : "for the next run",
        was.activity(),
        was.instruction(),
        was.cycle(),
        was.checkups(),
        was.voltageV(),
        was.currentA(),
        was.temperatureC(),
        was.soc(),
        was.soh(),
        was.nextCheckupS(),
        was.timeLeftS());
  }

  private static Instrument instrument(InstrumentConfig config) {
    SimulatedBench unused = new SimulatedBench(new Simulation(0, 1, 1, 0.5), () -> 0);
    return Drivers.of(config).create(config, new DriverContext(unused, System::getenv, null));
  }
}
