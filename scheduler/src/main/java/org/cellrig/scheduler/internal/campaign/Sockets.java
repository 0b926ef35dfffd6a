package org.cellrig.scheduler.internal.campaign;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.driven.CellMachine;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.outputs.ChannelLocks;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/**
 * Where each cell was connected when it last ran. With that, an output that a dead run has left on
 * can be turned off, whatever has become of the files since.
 */
public final class Sockets {
  private static final String KEY = "socket/";

  /** Stored in place of a socket whose output has been turned off from outside a run. */
  private static final String RELEASED = "";

  private record Socket(InstrumentConfig instrument, String channel) {
    boolean holds(Campaign.Cell cell) {
      return instrument.name().equals(cell.channel().instrument())
          && channel.equals(cell.channel().channel());
    }

    @Override
    public String toString() {
      return "channel " + channel + " of " + instrument.name();
    }
  }

  private final Study study;
  private final Map<String, String> saved;
  private final Map<String, Socket> sockets = new TreeMap<>();
  private final Function<InstrumentConfig, Instrument> instruments;

  public Sockets(Study study, Function<InstrumentConfig, Instrument> instruments) {
    this.study = study;
    this.instruments = instruments;
    saved = study.savedStates();
    saved.forEach(
        (key, json) -> {
          if (key.startsWith(KEY) && !json.equals(RELEASED)) {
            sockets.put(key.substring(KEY.length()), StateJson.read(json, Socket.class));
          }
        });
  }

  public static Entry entry(Campaign.Cell cell, InstrumentConfig instrument) {
    Socket socket = new Socket(instrument, cell.channel().channel());
    return new Entry.StateSaved(KEY + cell.name(), StateJson.write(socket));
  }

  /** Turns off the old channels of cells that were moved or removed, and names the other cells. */
  public Set<String> releaseMoved(Campaign campaign, Consumer<Entry.Event> log) {
    Set<String> unmoved = new HashSet<>();
    for (Map.Entry<String, Socket> was : sockets.entrySet()) {
      String name = was.getKey();
      Socket socket = was.getValue();
      List<Campaign.Cell> now =
          campaign.cells().stream().filter(cell -> cell.name().equals(name)).toList();
      if (now.stream().anyMatch(socket::holds)) {
        unmoved.add(name);
      } else if (!now.isEmpty() && socket.instrument().followed()) {
        throw new RunException(
            "cell "
                + name
                + " was followed on "
                + socket
                + ", and another channel has other records. Give it a new name.",
            true);
      } else {
        Entry.Event off = switchOff(name);
        if (off != null) {
          log.accept(off);
          // Tried once, since by the next run the channel may hold another test.
          study.commit(List.of(new Entry.StateSaved(KEY + name, RELEASED)));
        }
      }
    }
    return unmoved;
  }

  public List<Entry.Event> switchOffAll() {
    return sockets.keySet().stream().map(this::switchOff).filter(Objects::nonNull).toList();
  }

  /** Turns a cell's output off if it was left on, and returns the event stored for that. */
  public Entry.@Nullable Event switchOff(String cell) {
    Socket socket = sockets.get(cell);
    if (socket == null || !leftOn(cell, socket)) {
      return null;
    }
    String left = "The last run died and may have left " + socket + " on";
    String failure = failureToOpen(socket);
    Entry.Event event =
        failure == null
            ? new Entry.Event(Instant.now(), cell, Entry.Level.WARNING, left + ". It is off now.")
            : new Entry.Event(
                Instant.now(),
                cell,
                Entry.Level.ALARM,
                left + ": switch it off by hand. " + failure);
    List<Entry> entries = new ArrayList<>(List.of(event));
    if (failure == null) {
      entries.add(new Entry.StateSaved(KEY + cell, RELEASED));
    }
    study.commit(entries);
    return event;
  }

  private boolean leftOn(String cell, Socket socket) {
    String state = saved.get(CellTask.KEY + cell);
    return state != null
        && !socket.instrument().simulated()
        && !socket.instrument().followed()
        && StateJson.read(state, CellMachine.State.class).mayBeOn();
  }

  private @Nullable String failureToOpen(Socket socket) {
    try (ChannelLocks locks = new ChannelLocks();
        Instrument instrument = instruments.apply(socket.instrument())) {
      locks.take(socket.instrument(), socket.channel());
      instrument.connect();
      instrument.channel(socket.channel()).off();
      return null;
    } catch (InstrumentException | RuntimeException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
