package org.cellrig.scheduler.internal.bench;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.store.Entry;

/** Stocks a bench's simulated instruments with cells, and keeps their state with each study's. */
public final class SimulatedInstruments {
  private static final String CHANNEL_KEY = "simulated-channel/";
  private static final String CHECKUP_KEY = "simulated-checkup/";
  private static final String CHAMBER_KEY = "simulated-chamber/";

  /**
   * Before a key: how far the campaign's clock was ahead of the bench's, which that state is on.
   */
  private static final String AHEAD_KEY = "ahead-of/";

  private final SimulatedBench simulated;
  private final Set<Object> stocked = new HashSet<>();

  public SimulatedInstruments(Simulation simulation, BenchClock clock) {
    simulated = new SimulatedBench(simulation, clock::nowS);
  }

  public SimulatedBench bench() {
    return simulated;
  }

  /** The key under which a simulated cell is saved. */
  public static String keyOf(Lab.ChannelSpec channel) {
    return CHANNEL_KEY + channel.name();
  }

  /** The saved states that put a simulated cell on another channel. */
  public static Map<String, String> moved(
      Map<String, String> saved, Lab.ChannelSpec from, Lab.ChannelSpec to) {
    String state = saved.get(keyOf(from));
    return state == null
        ? Map.of()
        : Map.of(
            keyOf(to),
            state,
            AHEAD_KEY + keyOf(to),
            saved.getOrDefault(AHEAD_KEY + keyOf(from), "0"));
  }

  /** Puts a cell on a channel that is simulated, as its campaign last saved it. */
  public synchronized void stock(
      Campaign plan, Lab.ChannelSpec channel, Map<String, String> saved, BenchClock campaign) {
    Lab lab = plan.lab();
    String chamber =
        channel.chamber() != null && isSimulated(lab, channel.chamber()) ? channel.chamber() : null;
    if (chamber != null && stocked.add(chamber)) {
      restore(
          saved,
          CHAMBER_KEY + chamber,
          campaign,
          (state, shiftS) -> simulated.restoreChamber(chamber, state, shiftS));
    }
    if (isSimulated(lab, channel.instrument())) {
      if (stocked.add(List.of(channel.instrument(), channel.channel()))) {
        simulated.insertCell(
            channel.instrument(),
            channel.channel(),
            chamber,
            lab.simulation().capacityAh(),
            lab.simulation().chemistryFor(plan.cellType().fullV()));
      }
      restore(
          saved,
          keyOf(channel),
          campaign,
          (state, shiftS) ->
              simulated.restoreChannel(channel.instrument(), channel.channel(), state, shiftS));
    }
  }

  /**
   * Saves a simulated cell.
   *
   * @param checkup one that has just ended, so that its result can be held against the truth
   */
  public void saveCell(
      Lab.ChannelSpec channel,
      OptionalInt checkup,
      Map<String, Entry> latest,
      BenchClock campaign) {
    String state = simulated.saveChannel(channel.instrument(), channel.channel());
    save(latest, keyOf(channel), state, campaign);
    checkup.ifPresent(
        number -> Task.saveState(latest, CHECKUP_KEY + channel.name() + "/" + number, state));
  }

  public void saveChamber(String name, Map<String, Entry> latest, BenchClock campaign) {
    save(latest, CHAMBER_KEY + name, simulated.saveChamber(name), campaign);
  }

  private static void save(
      Map<String, Entry> latest, String key, String state, BenchClock campaign) {
    Task.saveState(latest, key, state);
    Task.saveState(latest, AHEAD_KEY + key, Double.toString(campaign.aheadS()));
  }

  private static void restore(
      Map<String, String> saved,
      String key,
      BenchClock campaign,
      BiConsumer<String, Double> restore) {
    String state = saved.get(key);
    if (state != null) {
      restore.accept(
          state, Double.parseDouble(saved.getOrDefault(AHEAD_KEY + key, "0")) - campaign.aheadS());
    }
  }

  private static boolean isSimulated(Lab lab, String name) {
    return Bench.config(lab, name).simulated();
  }
}
