package org.cellrig.estimation.signal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** A charge or discharge between empty and full, and so a measure of capacity. */
record FullSweep(Trace trace, Sweep sweep) {

  private static final double SAME_C = 4;
  private static final double SAME_CURRENT = 0.15;

  /** A sweep that moves this share of what a full one did is full too. */
  private static final double AS_MUCH = 0.93;

  // Where in the window a sweep must start if nothing shows what came before it.
  private static final double RESTED_FULL = 0.88;
  private static final double LOADED_FULL = 0.82;
  private static final double RESTED_EMPTY = 0.3;
  private static final double STARTS_APART = 0.25;

  /** The checkup's full sweeps, in the order recorded. */
  static List<FullSweep> find(Findings findings, Window window) {
    List<Sweep> legs = Window.legs(findings);
    List<FullSweep> ended = new ArrayList<>();
    Set<FullSweep> sure = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Trace trace : findings.traces()) {
      boolean atLimit = false;
      for (Sweep sweep : trace.sweeps()) {
        boolean ends = window.endsFull(sweep) || window.endsEmpty(sweep);
        if (ends && legs.contains(sweep)) {
          FullSweep candidate = new FullSweep(trace, sweep);
          ended.add(candidate);
          if (atLimit || startsAtLimit(sweep, window)) {
            sure.add(candidate);
          }
        }
        atLimit = ends;
      }
    }
    for (FullSweep up : ended) {
      if (ended.stream().anyMatch(down -> up.mirrors(down, window))) {
        sure.add(up);
      }
    }
    double largestAh = legs.stream().mapToDouble(Sweep::movedAh).max().orElse(0);
    sure.removeIf(full -> full.movedAh() < largestAh / 3);
    return ended.stream()
        .filter(it -> sure.contains(it) || sure.stream().anyMatch(it::movesAsMuchAs))
        .filter(it -> sure.stream().noneMatch(full -> it.like(full) && !it.movesAsMuchAs(full)))
        .toList();
  }

  /**
   * Whether this charge undoes that discharge. A flat curve's voltage relaxes far from both limits,
   * so neither start alone shows that the sweep is a full one.
   */
  private boolean mirrors(FullSweep down, Window window) {
    return sweep.charging()
        && !down.sweep.charging()
        && movesAsMuchAs(down)
        && down.movesAsMuchAs(this)
        && window.position(down.sweep.startV()) - window.position(sweep.startV()) > STARTS_APART;
  }

  private static boolean startsAtLimit(Sweep sweep, Window window) {
    double position = window.position(sweep.startV());
    return sweep.charging()
        ? position <= RESTED_EMPTY
        : position >= (sweep.startA() < 0 ? LOADED_FULL : RESTED_FULL);
  }

  /**
   * The sweeps from the best measure of capacity to the worst: nearest 25 degC; then the charging
   * half of a slow incremental OCV test; then discharges before charges, the slowest first.
   */
  static List<FullSweep> ranked(List<FullSweep> sweeps) {
    List<FullSweep> left = new ArrayList<>(sweeps);
    List<FullSweep> ranked = new ArrayList<>();
    while (!left.isEmpty()) {
      FullSweep best = left.stream().reduce((a, b) -> b.beats(a) ? b : a).orElseThrow();
      left.remove(best);
      ranked.add(best);
    }
    return ranked;
  }

  private boolean beats(FullSweep other) {
    if (Math.abs(offReferenceC() - other.offReferenceC()) > SAME_C) {
      return offReferenceC() < other.offReferenceC();
    }
    if (rank() != other.rank() || sameCurrent(other)) {
      return Comparator.comparingInt(FullSweep::rank)
              .thenComparing(full -> full.sweep.kind())
              .compare(this, other)
          < 0;
    }
    return sweep.currentA() < other.sweep.currentA();
  }

  private int rank() {
    if (sweep.charging()) {
      return sweep.kind() == Sweep.Kind.INCREMENTAL && rate() <= Sweep.SLOW_C_RATE ? 0 : 3;
    }
    return sweep.kind() == Sweep.Kind.PULSED ? 2 : 1;
  }

  private double offReferenceC() {
    return Double.isNaN(trace.temperatureC())
        ? 0
        : Math.abs(trace.temperatureC() - Assessment.REFERENCE_C);
  }

  /** Whether both are the same test, so that their capacities can be compared. */
  boolean like(FullSweep other) {
    boolean otherTemperature = Math.abs(trace.temperatureC() - other.trace.temperatureC()) > SAME_C;
    return sweep.charging() == other.sweep.charging()
        && sweep.kind() == other.sweep.kind()
        && sameCurrent(other)
        && !otherTemperature;
  }

  private boolean sameCurrent(FullSweep other) {
    return Math.abs(Math.log(sweep.currentA() / other.sweep.currentA())) <= SAME_CURRENT;
  }

  private boolean movesAsMuchAs(FullSweep other) {
    return movedAh() >= AS_MUCH * other.movedAh();
  }

  double movedAh() {
    return sweep.movedAh();
  }

  private double rate() {
    return sweep.currentA() / movedAh();
  }

  /** The test in words, with its current as a C-rate of this capacity. */
  String describe(double capacityAh) {
    String kind =
        switch (sweep.kind()) {
          case INCREMENTAL -> "incremental ";
          case PULSED -> "pulsed ";
          case CONTINUOUS, DYNAMIC -> "";
        };
    String direction = sweep.charging() ? "charge" : "discharge";
    String at =
        Double.isNaN(trace.temperatureC())
            ? ""
            : " at " + Math.round(trace.temperatureC()) + " degC";
    return String.format(
        Locale.ROOT, "%.2fC %s%s%s", sweep.currentA() / capacityAh, kind, direction, at);
  }
}
