package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.drivers.internal.emulation.SerialNumber;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.labconfig.LabFile;
import org.cellrig.scheduler.internal.campaign.StoredOrders;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.store.Entry;

/**
 * One seed's studies on emulated instruments, through the real drivers and the production wiring,
 * with faults drawn from that seed. They are judged by what the emulated cells really did.
 */
final class BenchSimulation implements AutoCloseable {
  private static final int FAULTS = 8;

  private final Path dir;
  private final SplittableRandom random;
  private final EmulatedLab lab;
  private final LabPc pc;
  private final boolean shared;
  private final List<EditedStudy> studies = new ArrayList<>();
  private final List<String> free;
  private final List<String> story = new ArrayList<>();
  private char nextCell = 'A';
  private int serialNumber;

  /** An output on which a colleague has a test of their own. */
  private EmulatedLab.Output colleagues;

  private BenchSimulation(Path dir, long seed) throws IOException {
    this.dir = dir;
    random = new SplittableRandom(seed);
    lab = new EmulatedLab(dir.resolve("lab.yaml"), seed);
    pc = new LabPc(lab, dir.resolve("bench"));
    pc.watcher = this::watch;
    free = new ArrayList<>(EmulatedLab.CHANNELS);
    Collections.shuffle(free, new Random(seed));
    shared = random.nextBoolean();
    for (String name : shared ? List.of("one", "two") : List.of("one")) {
      EditedStudy study = new EditedStudy(pc, dir, name);
      studies.add(study);
      addCell(study);
    }
    addCell(studies.get(0));
  }

  /** Runs one seed in an empty folder. */
  static void run(Path dir, long seed) throws IOException {
    try (BenchSimulation simulation = new BenchSimulation(dir, seed)) {
      try {
        simulation.play();
      } catch (AssertionError | RuntimeException e) {
        if (Boolean.getBoolean("faults.verbose")) {
          simulation.studies.forEach(study -> study.run.events.forEach(System.out::println));
        }
        throw new AssertionError("Seed " + seed + " fails after " + simulation.story + ": " + e, e);
      }
    }
  }

  private void play() throws IOException {
    start();
    for (int fault = 0; fault < FAULTS; fault++) {
      runFor(random.nextDouble(60));
      breakSomething(studies.get(random.nextInt(studies.size())));
      lab.mend();
      if (random.nextBoolean()) {
        resumeAll();
      }
    }
    for (int round = 0;
        !cells().allMatch(cell -> cell.doing().state().equals("finished"));
        round++) {
      assertThat(round)
          .as("rounds until the end: %s", cells().map(CellTask::doing).toList())
          .isLessThan(40);
      resumeAll();
      runFor(150);
    }
    leave();
    for (EditedStudy study : studies) {
      study.checkCharge();
      study.checkTests();
    }
  }

  private void breakSomething(EditedStudy study) throws IOException {
    int kind = random.nextInt(14);
    story.add(Math.round(lab.nowS()) + " s: " + kind);
    switch (kind) {
      case 0, 1 -> disturb(EmulatedLab.Noise.LATE);
      case 2, 3 -> disturb(EmulatedLab.Noise.values()[random.nextInt(1, 5)]);
      case 4 -> {
        lab.bench.network().unplug(pick(List.copyOf(lab.emulators.values())).address());
        runFor(durationS());
      }
      case 5 -> {
        study.run.diskFull = true;
        runFor(10);
        assertHeld(study);
        study.run.diskFull = false;
      }
      case 6 -> loseDatabase(study);
      case 7 -> {
        pc.wallSkewS += random.nextDouble(-4000, 4000);
        runFor(5);
        pc.suspend(20 + durationS());
      }
      case 8 -> steer(study);
      case 9 -> applyEdit(study);
      case 10 -> swapCell();
      case 11 -> changeInstrument();
      default -> {
        kill();
        edit(study);
        start();
      }
    }
  }

  private void disturb(EmulatedLab.Noise noise) {
    story.add(noise.name());
    lab.disturb(noise, random);
    runFor(30 + durationS());
  }

  private void steer(EditedStudy study) {
    CellTask cell = pick(study.run.active.cells());
    Order.Kind kind = pick(List.of(Order.Kind.PAUSE, Order.Kind.STOP, Order.Kind.CHECKUP));
    if (study.run.order(kind, cell.name(), "").done() && kind == Order.Kind.STOP) {
      assertThat(lab.truth(lab.of(cell)).currentA()).as("current after a stop").isZero();
    }
  }

  /**
   * Its files go while it runs. They come back, or else the run is killed and tried again first.
   */
  private void loseDatabase(EditedStudy study) throws IOException {
    Path away = dir.resolve("away");
    runFor(1);
    Files.move(study.run.database, away);
    runFor(0.1);
    if (random.nextBoolean()) {
      runFor(10);
      assertHeld(study);
      Files.move(away, study.run.database);
      return;
    }
    pc.kill();
    // As 'run' does when it cannot open its database.
    StoredOrders.switchOffLeftOn(study.run.database, null, pc.outputs);
    for (EditedStudy other : studies) {
      if (other != study) {
        new StoredOrders(other.run.study(), pc.outputs).switchOffLeftOn(null);
      }
    }
    assertNothingUnwatched("a run that had no database");
    Files.move(away, study.run.database);
    start();
  }

  private void applyEdit(EditedStudy study) throws IOException {
    runFor(20);
    edit(study);
    List<Change> changes = study.run.apply(study.write());
    story.add(changes.stream().map(Change::kind).distinct().toList().toString());
    runFor(30);
    assertNothingUnwatched("an apply");
  }

  private void edit(EditedStudy study) {
    String cell = pick(List.copyOf(study.channelOf.keySet()));
    int kind = random.nextInt(6);
    story.add("edit " + kind);
    if (kind == 0 && !free.isEmpty()) {
      addCell(study);
    } else if (kind == 1 && !free.isEmpty()) {
      free.add(study.channelOf.put(cell, free.remove(0)));
    } else if (kind == 2 && study.channelOf.size() > 1) {
      free.add(study.channelOf.remove(cell));
    } else if (kind == 3) {
      study.maxTemperatureC = random.nextInt(50, 70);
    } else if (!study.tests.remove("a")) {
      study.tests.add(0, "a");
    }
  }

  private void swapCell() throws IOException {
    runFor(15);
    Optional<CellTask> running =
        cells().filter(cell -> cell.doing().state().equals("running")).findFirst();
    if (running.isPresent()) {
      EmulatedLab.Output holder = lab.of(running.get());
      leave();
      lab.swapCell(holder);
      start();
      runFor(30);
      assertThat(lab.truth(holder).deliveredAh())
          .as("charge given to a swapped cell")
          .isCloseTo(0, within(1e-6));
    }
  }

  /** The lab file names another source meter, or another one answers at the old address. */
  private void changeInstrument() throws IOException {
    runFor(15);
    Optional<CellTask> user =
        cells()
            .filter(cell -> cell.cell().channel().name().equals("smu") && !cell.atRest())
            .findAny();
    kill();
    if (user.isPresent() && random.nextBoolean()) {
      EmulatedLab.Output output = lab.of(user.get());
      lab.byHand(output, 0);
      lab.bench.serve(SerialNumber.set(lab.emulators.get(output.emulator()), ++serialNumber));
      colleagues = output;
    } else {
      colleagues =
          user.isEmpty() ? null : new EmulatedLab.Output(lab.crossed ? "smu" : "spare", "1");
      lab.crossed = !lab.crossed;
      lab.writeLab();
    }
    if (colleagues != null) {
      lab.byHand(colleagues, 0.037);
      assertThatThrownBy(this::start)
          .as("a start on somebody's test")
          .hasMessageContaining("already carries");
      assertThat(lab.truth(colleagues).currentA()).as("a colleague's current").isPositive();
      pc.kill();
      lab.byHand(colleagues, 0);
      colleagues = null;
    }
    start();
  }

  private void start() throws IOException {
    if (shared) {
      pc.openBench(LabFile.read(dir.resolve("lab.yaml")));
    }
    for (EditedStudy study : studies) {
      study.run.start(study.write(), study.file, true);
    }
    runFor(10);
    assertNothingUnwatched("a start");
  }

  private void kill() {
    runFor(0.1);
    // The journal commits at least once a second, so a kill loses no more than that.
    pc.runFor(random.nextDouble(1));
    if (random.nextBoolean()) {
      pc.kill();
    } else {
      pc.reboot();
    }
    lab.advanceTo(lab.nowS() + 1 + durationS());
    pc.wallSkewS += random.nextInt(3) == 0 ? random.nextDouble(-4000, 4000) : 0;
  }

  private void leave() {
    studies.forEach(study -> study.run.active.interrupt());
    assertThat(
            pc.runUntil(() -> studies.stream().allMatch(study -> study.run.active.hasLeft()), 120))
        .as("has left")
        .isTrue();
    studies.forEach(study -> study.run.end());
    pc.kill();
    assertNothingUnwatched("an interruption");
    lab.advanceTo(lab.nowS() + 1 + durationS());
  }

  /** Every current is that of a cell which a living run reads, or a colleague's. */
  private void assertNothingUnwatched(String after) {
    Set<EmulatedLab.Output> watched =
        cells().filter(cell -> !cell.atRest()).map(lab::of).collect(Collectors.toSet());
    for (EmulatedLab.Output output : lab.outputs) {
      if (!watched.contains(output) && !output.equals(colleagues)) {
        assertThat(lab.truth(output).currentA())
            .as("unwatched current on %s after %s", output, after)
            .isZero();
      }
    }
  }

  private void assertHeld(EditedStudy study) {
    runFor(30);
    for (CellTask cell : study.run.active.cells()) {
      assertThat(cell.atRest() || lab.truth(lab.of(cell)).currentA() == 0)
          .as("%s rests while nothing is stored", cell.name())
          .isTrue();
    }
  }

  private void watch(Task task) {
    if (task instanceof CellTask cell && task.outbox.size() > 0) {
      SimulatedBench.Truth truth = lab.truth(lab.of(cell));
      assertThat(
              truth.voltageV() > 2.5 && truth.voltageV() < 4.25 && Math.abs(truth.currentA()) < 2)
          .as("within its limits: %s", truth)
          .isTrue();
      EditedStudy study =
          studies.stream()
              .filter(it -> it.run.active != null && it.run.active.cells().contains(cell))
              .findAny()
              .orElseThrow();
      for (Entry entry : task.outbox.entries()) {
        if (entry instanceof Entry.SampleLogged logged) {
          study.saw(logged, lab.deliveredAtReadingAh.get(logged.sample().voltageV()));
        }
      }
    }
    lab.deliveredAtReadingAh.clear();
  }

  private void runFor(double durationS) {
    pc.runFor(durationS);
    studies.forEach(study -> study.run.commit());
  }

  private void resumeAll() {
    for (EditedStudy study : studies) {
      study
          .channelOf
          .keySet()
          .forEach(cell -> study.run.order(Order.Kind.CLEAR_TRIP_AND_RESUME, cell, ""));
    }
  }

  private void addCell(EditedStudy study) {
    study.channelOf.put(String.valueOf(nextCell++), free.remove(0));
  }

  private Stream<CellTask> cells() {
    return studies.stream()
        .filter(study -> study.run.active != null)
        .flatMap(study -> study.run.active.cells().stream());
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private double durationS() {
    return Math.exp(random.nextDouble(Math.log(1), Math.log(150)));
  }

  @Override
  public void close() {
    pc.close();
    lab.close();
  }
}
