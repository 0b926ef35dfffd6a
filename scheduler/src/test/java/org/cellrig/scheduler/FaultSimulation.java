package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cellrig.estimation.Sample;
import org.cellrig.labconfig.Campaign;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;

/** One seed's campaign, with faults drawn from that seed, and what must hold whatever they are. */
final class FaultSimulation {
  static final String CAMPAIGN =
      """
      cells: {A: a, B: b}
      aging:
        temperature: 32 degC
        soak: 1 minute
        steps:
          - Discharge at 2C for 20% SOC
          - Discharge at 20 W for 2 minutes
          - Charge at 1.5C until full
          - Hold at full until 1C
      checkup:
        every: 2 cycles
        temperature: 25 degC
        soak: 1 minute
        tests:
          - steps:
              - Charge CC-CV at 1.5C until full
              - repeat:
                  until: empty
                  steps:
                    - Discharge at 2C for 35% SOC or until empty
                    - Rest for 30 seconds
                    - Charge at 1C for 10 seconds (1 second period)
              - Charge at 1.5C for 50% SOC
      end: {cycles: 2}
      logging: {sample_period: 5 s}
      """;

  private static final int FAULTS = 14;
  private static final double SAMPLE_AH = 5 * 10.0 / 3600;

  private final Campaign campaign;
  private final Host host;
  private final World world;
  private final SplittableRandom random;
  private final List<String> cells;

  /** Charge that a freeze too short to notice may have hidden from a channel with no counter. */
  private double hiddenAh;

  private FaultSimulation(Campaign campaign, Host host, long seed) {
    this.campaign = campaign;
    this.host = host;
    world = host.world;
    random = new SplittableRandom(seed);
    cells = List.copyOf(world.channels.keySet());
    for (FaultyChannel channel : world.channels.values()) {
      channel.hasCounter = random.nextBoolean();
      channel.hasWatchdog = random.nextBoolean();
      channel.enforcesLimits = random.nextBoolean();
    }
  }

  /** Runs one seed, after {@code plant} has had its way with the host. */
  static void run(Campaign campaign, Path database, long seed, Consumer<Host> plant) {
    try (Host host = new Host(campaign, database, seed)) {
      FaultSimulation simulation = new FaultSimulation(campaign, host, seed);
      plant.accept(host);
      host.boot(campaign);
      simulation.play();
      simulation.check();
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(
          "Seed "
              + seed
              + " fails; repeat it with -Dfaults.first="
              + seed
              + " -Dfaults.seeds=1. "
              + e,
          e);
    }
  }

  private void play() {
    for (int fault = 0; fault < FAULTS; fault++) {
      host.runFor(random.nextDouble(1200));
      // Most faults are mended before the next, but each may meet a crash or a lost link.
      Runnable mend = breakSomething();
      host.runFor(durationS());
      if (random.nextInt(4) == 0) {
        breakTheHostOrItsLink();
      }
      mend.run();
      world.channels.values().forEach(FaultyChannel::refresh);
      if (random.nextBoolean()) {
        resumeAll();
      }
    }
    for (int round = 0; !cells.stream().allMatch(this::isOver); round++) {
      assertThat(round)
          .as(
              "rounds of resuming until the campaign ends: %s",
              cells.stream().map(host::status).toList())
          .isLessThan(12);
      resumeAll();
      host.runUntil(host::allAtRest, 86_400);
      host.runFor(600);
    }
    host.finish();
    assertAllOff("the end");
  }

  /** With no watchdog, an outage can leave a cell beyond its limits. That one must stay tripped. */
  private boolean isOver(String cell) {
    FaultyChannel channel = world.channels.get(cell);
    return host.is(cell, "finished")
        || (host.is(cell, "tripped") && !channel.hasWatchdog && channel.restsPastLimit());
  }

  private double durationS() {
    return Math.exp(random.nextDouble(Math.log(1), Math.log(1500)));
  }

  private void resumeAll() {
    cells.forEach(cell -> host.send(Steering.Command.CLEAR_TRIP_AND_RESUME, cell));
  }

  /** Starts a fault, and returns what mends it. */
  private Runnable breakSomething() {
    String cell = cells.get(random.nextInt(cells.size()));
    FaultyChannel channel = world.channels.get(cell);
    switch (random.nextInt(14)) {
      case 0 -> channel.garbledShare = random.nextDouble(0.05, 1);
      case 1 -> {
        channel.frozen = true;
        hiddenAh += channel.hasCounter ? 0 : 3 * SAMPLE_AH;
      }
      case 2 -> channel.sensorDead = true;
      case 3 -> channel.overshoots = true;
      case 4 -> channel.currentGain = random.nextDouble(0, 2.5);
      case 5 -> channel.heatFromS = world.nowS();
      case 6 -> world.stickChamberAt(random.nextBoolean() ? 80 : 12);
      case 7 -> world.chamberAlarm = "compressor";
      case 8 -> world.chamberUnreachable = true;
      case 9 -> {
        host.commit();
        host.run.diskFull = true;
        host.commit();
      }
      case 10 -> host.send(Steering.Command.PAUSE, cell);
      case 11 -> stop(cell);
      default -> breakTheHostOrItsLink();
    }
    // A change of gain between two readings moves charge that no sampling can see.
    hiddenAh += channel.currentGain != 1 || channel.overshoots ? 3 * SAMPLE_AH : 0;
    channel.refresh();
    return () -> {
      channel.garbledShare = 0;
      channel.frozen = false;
      channel.sensorDead = false;
      channel.overshoots = false;
      channel.currentGain = 1;
      channel.heatFromS = Double.NaN;
      world.stickChamberAt(Double.NaN);
      world.chamberAlarm = null;
      world.chamberUnreachable = false;
      host.run.diskFull = false;
      host.commit();
    };
  }

  private void stop(String cell) {
    if (host.send(Steering.Command.STOP, cell).done() && !host.is(cell, "waiting")) {
      assertThat(world.channels.get(cell).truth().currentA())
          .as("current of %s after a stop", cell)
          .isZero();
    }
  }

  private void breakTheHostOrItsLink() {
    switch (random.nextInt(5)) {
      case 0 -> {
        world.cyclerUnreachable = true;
        host.runFor(durationS());
        world.cyclerUnreachable = false;
      }
      case 1 -> world.advanceTo(world.nowS() + 15 + durationS());
      case 2 -> leaveAndReturn();
      default -> {
        // The journal commits at least once a second, so a crash loses no more than that.
        host.commit();
        host.runFor(random.nextDouble(1));
        restart();
      }
    }
  }

  private void leaveAndReturn() {
    world.cyclerUnreachable = random.nextInt(3) == 0;
    if (!host.leave()) {
      world.cyclerUnreachable = false;
      world.chamberUnreachable = false;
      world.channels.values().forEach(channel -> channel.garbledShare = 0);
      assertThat(host.runUntil(host::hasLeft, 60)).as("has left once the link is back").isTrue();
    }
    world.cyclerUnreachable = false;
    assertAllOff("an interruption");
    host.commit();
    restart();
  }

  private void restart() {
    host.crash();
    world.advanceTo(world.nowS() + durationS());
    host.pc.wallSkewS += random.nextInt(3) == 0 ? random.nextDouble(-4000, 4000) : 0;
    // A run does not start on a database that it cannot write to.
    host.run.diskFull = false;
    host.boot(campaign);
  }

  private void assertAllOff(String after) {
    world.channels.forEach(
        (cell, channel) ->
            assertThat(channel.truth().outputOn())
                .as("output of %s is on after %s", cell, after)
                .isFalse());
  }

  private void check() {
    world.channels.forEach(
        (cell, channel) ->
            assertThat(channel.mostReadingsPastLimit())
                .as("readings for which %s was driven past a limit", cell)
                .isLessThanOrEqualTo(2));
    assertThat(host.events).noneMatch(event -> event.message().contains("nternal error"));
    Map<Long, List<Host.Committed>> byRecording =
        host.committed.stream()
            .collect(Collectors.groupingBy(sample -> sample.logged().recording()));
    try (StudyReader reader = host.reader()) {
      List<Entry.Gap> gaps = reader.gaps();
      for (StoredRecording recording : reader.recordings()) {
        List<Host.Committed> committed = byRecording.getOrDefault(recording.id(), List.of());
        List<Sample> stored = reader.samples(recording.id(), 0, Integer.MAX_VALUE);
        assertThat(stored.size())
            .as("samples stored of those committed in %s", recording.name())
            .isEqualTo(committed.size());
        checkSamples(
            stored,
            committed,
            gaps.stream().filter(gap -> gap.recording() == recording.id()).toList(),
            // With no counter, a freeze is noticed only after 8 % of the capacity.
            Math.min(0.08 * 5, world.channels.get(recording.cell()).frozenAh));
        assertThat(recording.ended() || host.is(recording.cell(), "tripped"))
            .as("%s has ended", recording)
            .isTrue();
      }
    }
  }

  private void checkSamples(
      List<Sample> stored, List<Host.Committed> committed, List<Entry.Gap> gaps, double frozenAh) {
    double errorAh = 0;
    double worstAh = 0;
    int worst = 0;
    double allowedAh = 1e-4 + hiddenAh + frozenAh;
    for (int seq = 1; seq < stored.size(); seq++) {
      Sample before = stored.get(seq - 1);
      Sample sample = stored.get(seq);
      Entry.SampleLogged logged = committed.get(seq).logged();
      if (logged.seq() != seq
          || Math.abs(logged.sample().voltageV() - sample.voltageV()) > 1e-6
          || sample.timeS() < before.timeS()) {
        throw new AssertionError(
            "sample " + seq + " is stored as " + sample + " but was committed as " + logged);
      }
      double countedAh = sample.counterAh() - before.counterAh();
      double hours = (sample.timeS() - before.timeS()) / 3600;
      if (gaps.stream()
              .noneMatch(
                  gap -> gap.startS() < sample.timeS() && before.timeS() <= gap.endS() + 1e-5)
          && !sample.afterGap()) {
        double deliveredAh =
            committed.get(seq).deliveredAh() - committed.get(seq - 1).deliveredAh();
        double missAh =
            (Double.isNaN(countedAh) ? sample.currentA() * hours : countedAh) - deliveredAh;
        errorAh += missAh;
        if (Math.abs(missAh) > worstAh) {
          worstAh = Math.abs(missAh);
          worst = seq;
        }
        // The sensor's gain and offset, and a current that falls between two readings.
        allowedAh +=
            0.002 * Math.abs(deliveredAh)
                + 0.001 * hours
                + (sample.step() == before.step()
                    ? Math.abs(sample.currentA() - before.currentA()) * 5 / 3600
                    : 0);
      }
    }
    if (Math.abs(errorAh) > allowedAh) {
      throw new AssertionError(
          "logged less delivered charge outside gaps is "
              + errorAh
              + " Ah, of which "
              + worstAh
              + " Ah at "
              + committed.get(worst));
    }
  }
}
