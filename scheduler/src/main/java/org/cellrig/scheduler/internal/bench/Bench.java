package org.cellrig.scheduler.internal.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.chamber.SensorTask;
import org.cellrig.scheduler.internal.chamber.Thermometer;
import org.cellrig.scheduler.internal.driven.CellMachine;
import org.cellrig.scheduler.internal.driven.DrivenCell;
import org.cellrig.scheduler.internal.followed.FollowedCell;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.Measurements;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** A campaign's tasks, wired to their instruments and taken up where the database left them. */
public final class Bench {
  /**
   * What a bench is built on.
   *
   * @param saved the states last committed, by key
   */
  public record Footing(
      BenchClock clock,
      Journal journal,
      Measurements measurements,
      Map<String, String> saved,
      long lastRecordingId,
      Function<InstrumentConfig, Instrument> instruments) {}

  private final Campaign campaign;
  private final Footing footing;
  private final BenchClock clock;
  private final AtomicLong recordingIds;
  private final Map<String, Link> links = new LinkedHashMap<>();
  private final Map<String, ChamberTask> chambers = new LinkedHashMap<>();
  private final Map<String, SensorTask> sensors = new LinkedHashMap<>();
  private final List<CellTask> cells = new ArrayList<>();
  private final Set<String> reopened = new HashSet<>();
  private final List<Task> tasks = new ArrayList<>();
  private final Map<Task, Consumer<Map<String, Entry>>> companions = new HashMap<>();

  public Bench(Campaign campaign, Footing footing) {
    this.campaign = campaign;
    this.footing = footing;
    clock = footing.clock();
    recordingIds = new AtomicLong(footing.lastRecordingId());
    campaign.cells().forEach(cell -> cells.add(cellTask(cell)));
    // Cells act on what chambers and sensors have just seen, so those go first.
    tasks.addAll(chambers.values());
    tasks.addAll(sensors.values());
    tasks.addAll(cells);
    for (int rank = 0; rank < tasks.size(); rank++) {
      tasks.get(rank).rank = rank;
    }
  }

  public BenchClock clock() {
    return clock;
  }

  public Journal journal() {
    return footing.journal();
  }

  public Measurements measurements() {
    return footing.measurements();
  }

  public List<Task> tasks() {
    return tasks;
  }

  public List<CellTask> cells() {
    return cells;
  }

  public Map<String, ChamberTask> chambers() {
    return chambers;
  }

  /** Whether the cell had finished, and given up its channel, before its end was moved. */
  public boolean reopened(String cell) {
    return reopened.contains(cell);
  }

  /** Has more saved whenever this task is, such as the state of its simulated instrument. */
  void saveWith(Task task, Consumer<Map<String, Entry>> companion) {
    companions.put(task, companion);
  }

  /** Hands these tasks' entries and states to the journal, after {@code entries}, as one. */
  public void publish(List<Entry> entries, List<? extends Task> publishing, boolean hurry) {
    Map<String, Entry> latest = new LinkedHashMap<>();
    for (Task task : publishing) {
      task.outbox.moveTo(entries);
      task.save(latest);
      companions.getOrDefault(task, none -> {}).accept(latest);
      task.publishedAtS = clock.nowS();
    }
    // Read under the journal's lock, the clock last saved is no earlier than any state saved.
    synchronized (journal()) {
      BenchClock.Saved now = new BenchClock.Saved(clock.nowS(), clock.wall().toEpochMilli());
      Task.saveState(latest, BenchClock.Saved.KEY, StateJson.write(now));
      journal().add(entries, latest, hurry);
    }
    entries.clear();
    publishing.forEach(Task::published);
  }

  /** Drops every link. It switches nothing. */
  public void close() {
    links.values().forEach(link -> link.instrument().close());
  }

  private CellTask cellTask(Campaign.Cell cell) {
    Lab.ChannelSpec channel = cell.channel();
    InstrumentConfig instrument = config(channel.instrument());
    String chamber = channel.chamber();
    CellTask.Wiring wiring =
        new CellTask.Wiring(
            link(instrument.name()),
            clock,
            journal(),
            measurements(),
            chamber == null ? null : chamberTask(chamber).shared(),
            thermometer(channel.temperatureFrom()));
    Interlocks interlocks =
        saved(
            Interlocks.KEY + cell.name(),
            Interlocks.class,
            () -> new Interlocks(instrument.followed()));
    if (interlocks.followed() != instrument.followed()) {
      throw new RunException(
          "cell "
              + cell.name()
              + " cannot change between a driven and a followed channel. Give it a new name.",
          true);
    }
    Function<CellParts.State, CellParts> parts =
        state -> parts(state, interlocks, cell.name(), instrument.followed());
    String key = CellTask.KEY + cell.name();
    if (instrument.followed()) {
      FollowedCell.State state = saved(key, FollowedCell.State.class, FollowedCell::freshState);
      return new FollowedCell(cell, campaign, state, parts.apply(state.parts), wiring);
    }
    CellMachine.State state = saved(key, CellMachine.State.class, CellMachine.State::new);
    CellParts driven = parts.apply(state.parts);
    double maxA =
        Drivers.of(instrument).capabilities(instrument) instanceof Capabilities.Cycler cycler
            ? cycler.maxCurrentA()
            : 0;
    boolean needsTemperature = !channel.accepted().contains(Lab.Risk.NO_TEMPERATURE_SENSOR);
    CellMachine machine =
        new CellMachine(state, driven, cell.name(), campaign, maxA, needsTemperature);
    return new DrivenCell(cell, campaign, machine, driven, wiring);
  }

  private CellParts parts(
      CellParts.State state, Interlocks interlocks, String cell, boolean followed) {
    CellParts parts =
        CellParts.of(
            state,
            interlocks,
            cell,
            campaign,
            recordingIds::incrementAndGet,
            new Outbox(clock, cell));
    if (parts.progress().reopen(clock.nowS(), followed || campaign.aging() != null)) {
      interlocks.setFinished(false);
      reopened.add(cell);
      parts.outbox().info("The campaign's end has been moved, so the cell goes on.");
    }
    return parts;
  }

  private ChamberTask chamberTask(String name) {
    return chambers.computeIfAbsent(
        name,
        absent ->
            new ChamberTask(
                saved(ChamberTask.KEY + name, ChamberTask.State.class, ChamberTask.State::new),
                named(campaign.lab().chambers(), Lab.ChamberSpec::name, name),
                link(name),
                clock));
  }

  private @Nullable Thermometer thermometer(@Nullable String name) {
    if (name == null) {
      return null;
    }
    if (campaign.lab().chambers().stream().anyMatch(chamber -> chamber.name().equals(name))) {
      return chamberTask(name).shared();
    }
    return sensors.computeIfAbsent(
        name,
        absent -> {
          Lab.ChannelSpec lender = named(campaign.lab().channels(), Lab.ChannelSpec::name, name);
          return new SensorTask(link(lender.instrument()), reader(lender), clock);
        });
  }

  /** A way to read a channel that switches nothing. */
  public Link.Exchange<Reading> reader(Lab.ChannelSpec channel) {
    Instrument instrument = link(channel.instrument()).instrument();
    return config(channel.instrument()).followed()
        ? instrument.followedChannel(channel.channel())::read
        : instrument.channel(channel.channel())::read;
  }

  private Link link(String instrument) {
    return links.computeIfAbsent(
        instrument,
        absent -> new Link(instrument, footing.instruments().apply(config(instrument)), clock));
  }

  public InstrumentConfig config(String instrument) {
    return named(campaign.lab().instruments(), InstrumentConfig::name, instrument);
  }

  private <T> T saved(String key, Class<T> type, Supplier<T> fresh) {
    String saved = footing.saved().get(key);
    return saved == null ? fresh.get() : StateJson.read(saved, type);
  }

  private static <T> T named(List<T> items, Function<T, String> nameOf, String name) {
    return items.stream()
        .filter(item -> Objects.equals(nameOf.apply(item), name))
        .findFirst()
        .orElseThrow();
  }
}
