package org.cellrig.estimation.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cellrig.estimation.internal.recognition.Stretch;

/** One checkup seen beside the others of its cell: its capacity, its SOH and its true SOC. */
public final class Assessment {
  /** Tests nearest this temperature set the capacity. */
  public static final double REFERENCE_C = 25;

  /** A slow full charge that misses the capacity by more than this was counted wrongly. */
  private static final double IMBALANCE = 0.08;

  private final Findings findings;
  private final Window window;
  private final List<FullSweep> full;
  private final double capacityAh;
  private final double newCapacityAh;
  private final String test;

  private Assessment(Findings findings, Window window, List<Assessment> earlier) {
    this.findings = findings;
    this.window = window;
    full = FullSweep.find(findings, window);
    List<Assessment> measured = earlier.stream().filter(Assessment::measured).toList();
    if (full.isEmpty()) {
      capacityAh = Double.NaN;
      newCapacityAh = measured.isEmpty() ? Double.NaN : measured.get(0).capacityAh;
      test = "no full charge or discharge";
      return;
    }
    Measure measure = measure(FullSweep.ranked(full), measured);
    capacityAh = measure.sweep().movedAh() * measure.factor();
    newCapacityAh = measured.isEmpty() ? capacityAh : measured.get(0).capacityAh;
    test = measure.sweep().describe(newCapacityAh) + measure.remark();
  }

  private record Measure(FullSweep sweep, double factor, String remark) {}

  /** The best test that an earlier checkup also had, brought to the scale of the first. */
  private static Measure measure(List<FullSweep> ranked, List<Assessment> earlier) {
    for (FullSweep sweep : ranked) {
      for (Assessment before : earlier) {
        Optional<FullSweep> like = before.full.stream().filter(sweep::like).findFirst();
        if (like.isPresent()) {
          double factor = before.capacityAh / like.get().movedAh();
          String remark = ", scaled as in checkup " + before.findings.number();
          return new Measure(sweep, factor, factor == 1 ? "" : remark);
        }
      }
    }
    return new Measure(ranked.get(0), 1, earlier.isEmpty() ? "" : ", unlike any earlier test");
  }

  /** Assesses checkups of any cells, each among its own cell's. Sorted by cell, then number. */
  public static List<Assessment> of(List<Findings> checkups) {
    Map<String, List<Findings>> cells = new TreeMap<>();
    checkups.stream()
        .sorted(Comparator.comparingInt(Findings::number))
        .forEach(it -> cells.computeIfAbsent(it.cell(), cell -> new ArrayList<>()).add(it));
    List<Assessment> all = new ArrayList<>();
    for (List<Findings> cell : cells.values()) {
      Window window = Window.of(cell);
      List<Assessment> earlier = new ArrayList<>();
      for (Findings findings : cell) {
        earlier.add(new Assessment(findings, window, earlier));
      }
      all.addAll(earlier);
    }
    return List.copyOf(all);
  }

  public Findings findings() {
    return findings;
  }

  /** Whether it held a full charge or discharge. If not, capacity and SOH are NaN. */
  public boolean measured() {
    return !full.isEmpty();
  }

  public double capacityAh() {
    return capacityAh;
  }

  /** The capacity at the cell's first measured checkup. */
  public double newCapacityAh() {
    return newCapacityAh;
  }

  public double soh() {
    return capacityAh / newCapacityAh;
  }

  /** The test that gave the capacity, in words. */
  public String test() {
    return test;
  }

  /** The sweeps of one of its traces that ran between empty and full. */
  public List<Sweep> fullSweeps(Trace trace) {
    return trace.sweeps().stream()
        .filter(sweep -> full.stream().anyMatch(it -> it.sweep().equals(sweep)))
        .toList();
  }

  /** The SOC along one of its traces, if the cell was full or empty at some time in it. */
  public Optional<SocScale> scale(Trace trace) {
    return SocScale.of(trace, window, fullSweeps(trace), capacityAh);
  }

  /** Whether this current, either way, is that of a slow test of this cell. */
  public boolean slow(double currentA) {
    return Math.abs(currentA) <= Sweep.SLOW_C_RATE * capacityAh;
  }

  /**
   * The time from which a trace's count cannot be trusted, or infinity: the start of a slow charge
   * that does not balance the discharge before it, as when a current sensor has an offset.
   */
  public double unbalancedFromS(Trace trace) {
    Optional<SocScale> scale = scale(trace);
    return fullSweeps(trace).stream()
        .filter(it -> it.charging() && slow(it.currentA()))
        .filter(it -> scale.isPresent() && !it.equals(trace.sweeps().get(0)))
        .filter(it -> Math.abs(scale.orElseThrow().soc(it.endS(), it.endAh()) - 1) > IMBALANCE)
        .mapToDouble(Sweep::startS)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The SOC at each sample of one of its recordings, and NaN where nothing anchors it. */
  public double[] trueSoc(int recording, Samples samples) {
    double[] movedAh = new double[samples.size()];
    Stretch.count(samples, movedAh, new double[samples.size()]);
    double[] soc = new double[samples.size()];
    Arrays.fill(soc, Double.NaN);
    for (Trace trace : findings.traces()) {
      Optional<SocScale> scale = trace.recording() == recording ? scale(trace) : Optional.empty();
      double chargeAh = 0;
      int from = samples.firstAt(trace.startS());
      int to = samples.firstAfter(trace.endS());
      for (int k = from; scale.isPresent() && k < to; k++) {
        chargeAh += k == from ? 0 : movedAh[k];
        soc[k] = scale.get().soc(samples.timeS(k), chargeAh);
      }
    }
    return soc;
  }
}
