package org.cellrig.scheduler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.cellrig.drivers.internal.stepfile.StepFileChannel;
import org.cellrig.drivers.internal.wire.Cable;
import org.cellrig.scheduler.internal.campaign.StoredOrders;
import org.cellrig.scheduler.internal.steering.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs a campaign on an emulated Neware under random faults, and judges it by the emulator's own
 * records and cell. {@code -Dfaults.stepFileSeeds=N} runs more seeds, from {@code faults.first}.
 */
class StepFileFaultSimulationTest {
  private static final String DOWN = "Discharge at 1C for 2% SOC";
  private static final String PLAN =
      """
      cells: {A: ch1}
      checkup:
        every: 4 cycles
        tests:
          - steps:
              - repeat: {until: 3.95 V, steps: [Charge at 1C for 2% SOC or until 3.95 V, Rest for 20 s]}
              - Discharge at 1C for 6% SOC
      aging: {steps: [Discharge at 1C for 2% SOC, Rest for 10 s, Charge at 1C for 2% SOC]}
      end: {checkups: 3}
      """;

  @TempDir Path folder;

  @Test
  void everyRecordIsStoredOnceAndNoStepIsGivenTwice() throws IOException {
    long first = Long.getLong("faults.first", 0);
    LongStream sample = LongStream.range(first, first + Long.getLong("faults.stepFileSeeds", 6));
    // These two have a start that arrives after the campaign, and a copy of another test's records.
    for (long seed : LongStream.concat(LongStream.of(166, 242), sample).toArray()) {
      try (NewareLab lab = new NewareLab(folder.resolve("seed" + seed), 1, PLAN)) {
        Trial trial = new Trial(lab, new Random(seed * 0x9E3779B97F4A7C15L));
        assertThat(trial.run()).as("seed %s, after %s", seed, trial.history).isEmpty();
      }
    }
  }

  private static final class Trial {
    final List<String> history = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();
    private final List<Supplier<byte[]>> delayedStarts = new ArrayList<>();
    private final NewareLab lab;
    private final Random random;
    private boolean skipped;

    Trial(NewareLab lab, Random random) {
      this.lab = lab;
      this.random = random;
    }

    List<String> run() {
      lab.boot();
      for (int round = 0; round < 14 && !lab.run.allAtRest(); round++) {
        if (random.nextBoolean()) {
          lab.runFor(150 * random.nextDouble());
        } else {
          // Most of what can go wrong does so around a start.
          int sent = lab.starts.size();
          lab.runUntil(() -> lab.starts.size() > sent, 300);
        }
        strike();
      }
      lab.cable = Cable.SOUND;
      for (int tries = 0; tries < 20 && !lab.state().equals("finished"); tries++) {
        lab.order(Order.Kind.CLEAR_TRIP_AND_RESUME);
        lab.runUntil(lab.run::allAtRest, 3000);
      }
      lab.finish();
      judge();
      return faults;
    }

    private void strike() {
      int kind = random.nextInt(10);
      double durationS = 400 * random.nextDouble() * random.nextDouble();
      history.add(kind + " at " + Math.round(lab.nowS()) + " s for " + Math.round(durationS));
      switch (kind) {
        case 0, 1 -> crash(durationS, random.nextInt(4) == 0);
        case 2, 3 -> during(this::unsound, durationS);
        case 4 -> during((address, request, instrument) -> List.of(), durationS);
        case 5 -> {
          lab.run.diskFull = true;
          lab.runFor(durationS);
          lab.run.diskFull = false;
          lab.run.commit();
        }
        case 6 -> halt(random.nextBoolean() ? Order.Kind.PAUSE : Order.Kind.STOP, durationS);
        case 7 ->
            skipped |=
                lab.order(random.nextBoolean() ? Order.Kind.SKIP : Order.Kind.CHECKUP).done();
        case 8 -> somebodyElse();
        default -> loseStarts(durationS);
      }
    }

    /** What was not committed is lost. */
    private void crash(double downS, boolean pausedMeanwhile) {
      lab.pc.runFor(3 * random.nextDouble());
      lab.pc.kill();
      lab.runFor(downS);
      if (pausedMeanwhile) {
        new StoredOrders(lab.run.study(), lab.pc.outputs)
            .obey(new Order(Order.Kind.PAUSE, "A", "", ""));
        require(!lab.truth().outputOn(), "current flows after a pause with no run");
      }
      lab.boot().runFor(20);
      lab.order(Order.Kind.CLEAR_TRIP_AND_RESUME);
    }

    private void during(Cable cable, double durationS) {
      lab.cable = cable;
      lab.runFor(durationS);
      lab.cable = Cable.SOUND;
    }

    private List<Cable.Arrival> unsound(
        String address, byte[] request, Supplier<byte[]> instrument) {
      int fate = random.nextInt(25);
      if (fate == 0) {
        return List.of();
      }
      byte[] reply = instrument.get();
      return switch (fate) {
        case 1 -> List.of();
        case 2 -> List.of(new Cable.Arrival(reply, 40 * random.nextDouble()));
        case 3, 4 ->
            List.of(
                Cable.Arrival.prompt(reply),
                new Cable.Arrival(reply, random.nextBoolean() ? 0.003 : 6 * random.nextDouble()));
        case 5 ->
            List.of(
                Cable.Arrival.prompt(
                    new String(reply, ISO_8859_1)
                        .replace("\"working\"", "\"light\"")
                        .getBytes(ISO_8859_1)));
        default -> List.of(Cable.Arrival.prompt(reply));
      };
    }

    /** Starts get no reply, and are carried out at once, much later, or never. */
    private void loseStarts(double durationS) {
      during(
          (address, request, instrument) -> {
            if (!new String(request, ISO_8859_1).contains("<cmd>start")) {
              return Cable.SOUND.carry(address, request, instrument);
            } else if (random.nextBoolean()) {
              instrument.get();
            } else if (random.nextBoolean()) {
              delayedStarts.add(instrument);
            }
            return List.of();
          },
          100 + durationS);
      if (!delayedStarts.isEmpty()) {
        delayedStarts.remove(0).get();
        delayedStarts.clear();
        lab.runFor(60);
      }
    }

    private void halt(Order.Kind kind, double durationS) {
      boolean confirmed = lab.order(kind).done();
      require(!confirmed || !lab.truth().outputOn(), "current flows after a confirmed " + kind);
      lab.runFor(100);
      require(!lab.truth().outputOn(), "current flows long after a " + kind);
      lab.runFor(durationS);
      lab.order(Order.Kind.CLEAR_TRIP_AND_RESUME);
    }

    /** Somebody stops whatever runs, and uses the channel for a while. */
    private void somebodyElse() {
      lab.runFor(20);
      lab.atTheClient(
          channel -> {
            channel.stop(channel.latestTest().id());
            return true;
          });
      long theirs = lab.startAnotherTest(200);
      lab.runFor(60);
      lab.order(Order.Kind.STOP);
      lab.order(Order.Kind.CLEAR_TRIP_AND_RESUME);
      lab.runFor(100);
      require(
          lab.atTheClient(
              channel ->
                  channel.latestTest().id() == theirs
                      && channel.status().state() == StepFileChannel.State.RUNNING),
          "somebody else's test was stopped");
      require(!lab.fetchedTests().contains(theirs), "somebody else's test was adopted");
      lab.runFor(60);
      lab.order(Order.Kind.CLEAR_TRIP_AND_RESUME);
    }

    private void judge() {
      faults.addAll(lab.faults());
      require(lab.state().equals("finished"), "it ends as " + lab.run.cell("A").doing());
      require(
          lab.number("SELECT max(voltage_v) FROM samples") < 4.2,
          "it was charged past its protocol");
      // However often a step was cut, its parts move its amount once. A part may overshoot by a
      // tick.
      for (String cycle :
          lab.rows(
              "SELECT -total(charge_ah), count(*), cycle FROM steps WHERE instruction = '"
                  + DOWN
                  + "' GROUP BY cycle")) {
        double movedAh = Double.parseDouble(cycle.split("\\|", -1)[0]);
        require(
            movedAh < 0.1035 && (skipped || movedAh > 0.0999), "a cycle's discharge is " + cycle);
      }
      require(
          skipped || lab.number("SELECT max(cycle) FROM steps") == 8, "it has not done 8 cycles");
    }

    private void require(boolean holds, String otherwise) {
      if (!holds) {
        faults.add(otherwise + ", at " + Math.round(lab.nowS()) + " s");
      }
    }
  }
}
