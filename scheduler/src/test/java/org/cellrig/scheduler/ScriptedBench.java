package org.cellrig.scheduler;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.cellrig.estimation.Sample;
import org.cellrig.labconfig.CellType;
import org.cellrig.store.Entry;

/** The entries that a campaign on simple cells would commit, for testing what follows them. */
public final class ScriptedBench {
  public static final CellType TYPE =
      new CellType("test", 2, 4.2, 3.0, 0.1, new CellType.TripLimits(2.5, 4.3, 5, 5, 0, 60, 9));

  private static final Instant AT = Instant.parse("2026-01-01T00:00:00Z");
  private static final double PERIOD_S = 40;

  private record Timed(double timeS, Entry entry) {}

  private final List<Timed> script = new ArrayList<>();
  private final Random noise;
  private long lastRecording;

  public ScriptedBench(String bench, long seed) {
    noise = new Random(seed);
    Map<String, String> files = Map.of("lab.yaml", "webhook: {url: private}");
    script.add(new Timed(0, new Entry.RunStarted(AT, AT, "aging", bench, true, "1", files)));
  }

  /** Every cell's entries, in the order of bench time. */
  public List<Entry> entries() {
    return script.stream()
        .sorted(Comparator.comparingDouble(Timed::timeS))
        .map(Timed::entry)
        .toList();
  }

  public Cell cell(String name, double newAh) {
    return new Cell(name, newAh);
  }

  /** Waits for another thread's work, however loaded the machine is. */
  public static void await(String what, BooleanSupplier done) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("gave up waiting for " + what);
      }
      Thread.sleep(20);
    }
  }

  /** An OCV curve behind a resistance, which loses 4 % with each stretch of aging. */
  public final class Cell {
    private final String name;
    private double capacityAh;
    private double soc = 0.5;
    private double nowS;
    private int checkups;
    private double distortionV;
    private long recording;
    private double startS;
    private long seq;
    private int step;

    private Cell(String name, double newAh) {
      this.name = name;
      capacityAh = newAh;
      add(new Entry.CellAdded(name, 2, 4.2, 3.0));
      state("running");
    }

    /** From now on its voltmeter is this far off at mid charge. */
    public Cell distorted(double volts) {
      distortionV = volts;
      return this;
    }

    public Cell checkup() {
      record(checkups, 0.2, -0.2, 0.2);
      add(new Entry.CheckupEnded(name, checkups++, 0, nowS));
      return this;
    }

    public Cell age() {
      capacityAh *= 0.96;
      record(null, -2, 1, -2, 1, -2, 1, -2, 1);
      return this;
    }

    public Cell state(String state) {
      double none = Double.NaN;
      add(
          new Entry.CellStatus(
              name, AT, nowS, "ch", "oven", state, "", "", "", 0, checkups, 3.7, 0, none, soc, none,
              none, none));
      add(new Entry.ChamberStatus("oven", AT, "ready", 25, 25));
      add(new Entry.Event(AT, name, Entry.Level.INFO, "is " + state));
      return this;
    }

    private void record(Integer checkup, double... currentsA) {
      recording = ++lastRecording;
      startS = nowS;
      seq = 0;
      step = 0;
      add(new Entry.RecordingStarted(recording, name, "test", checkup, 25, nowS));
      for (double currentA : currentsA) {
        add(new Entry.StepStarted(recording, ++step, 1, "to a cut-off", nowS - startS, seq));
        double fromSoc = soc;
        double voltageV;
        do {
          nowS += PERIOD_S;
          soc += currentA * PERIOD_S / 3600 / capacityAh;
          voltageV = 3.02 + 1.16 * soc + 0.08 * Math.sin(Math.PI * soc) + 0.03 * currentA;
          log(voltageV + distortionV * Math.sin(Math.PI * soc), currentA);
        } while (currentA > 0 ? voltageV < 4.2 : voltageV > 3.0);
        add(
            new Entry.StepEnded(
                recording, step, nowS - startS, (soc - fromSoc) * capacityAh, "voltage"));
      }
      add(new Entry.RecordingEnded(recording, null));
    }

    private void log(double voltageV, double currentA) {
      double seenV = voltageV + 1e-4 * noise.nextGaussian();
      Sample sample =
          new Sample(nowS - startS, seenV, currentA, 25, Double.NaN, Double.NaN, step, false);
      add(new Entry.SampleLogged(recording, seq++, sample));
    }

    private void add(Entry entry) {
      script.add(new Timed(nowS, entry));
    }
  }
}
