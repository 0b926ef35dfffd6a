package org.cellrig.app.internal.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;

/** A schedule file as a reader has understood it, which can be played on a simulated cell. */
record Program(List<Row> rows) {
  enum Watch {
    TIME,
    CHARGE,
    RISES_TO_V,
    FALLS_TO_V,
    RISES_TO_A,
    FALLS_TO_A,
    RISES_TO_C
  }

  /** An end, and the index of the row to which it leads. */
  record Exit(Watch watch, double value, int to) {}

  /**
   * A step. One with passes is a loop, and one with neither passes nor exits takes no time.
   *
   * @param currentA signed; infinite for a hold with no limit
   * @param heldV NaN for a constant current
   */
  record Row(
      double currentA, double heldV, List<Exit> exits, double recordS, int loopTo, int passes) {
    static Row loop(int to, int passes) {
      return new Row(0, Double.NaN, List.of(), Double.NaN, to, passes);
    }

    static Row marker() {
      return loop(0, 0);
    }
  }

  /** A stretch of charge, discharge or rest. */
  record Phase(double durationS, double chargeAh) {
    int direction() {
      return Math.abs(chargeAh) * 3600 < 0.01 * durationS ? 0 : (int) Math.signum(chargeAh);
    }

    /** Joins neighbours of one direction, since formats cut steps up differently. */
    static List<Phase> joined(List<Phase> steps) {
      List<Phase> phases = new ArrayList<>();
      for (Phase step : steps) {
        Phase last = phases.isEmpty() ? null : phases.get(phases.size() - 1);
        if (last != null && last.direction() == step.direction()) {
          phases.set(
              phases.size() - 1,
              new Phase(last.durationS + step.durationS, last.chargeAh + step.chargeAh));
        } else if (step.durationS > 3) {
          phases.add(step);
        }
      }
      return phases;
    }
  }

  /** The simulated cell on which programs are played, one after another. */
  static final class Cell {
    private double nowS;
    private final SimulatedBench bench;
    private final Channel channel;

    Cell(Simulation simulation) {
      bench = new SimulatedBench(simulation, () -> nowS);
      bench.insertCell("cycler", "1", null);
      channel = bench.channel("cycler", "1");
    }

    List<Phase> play(Program program) throws InstrumentException {
      List<Phase> steps = new ArrayList<>();
      int[] passes = new int[program.rows.size()];
      for (int index = 0; index < passes.length; ) {
        Row row = program.rows.get(index);
        if (!row.exits.isEmpty()) {
          int from = index;
          index = run(row, steps);
          // A loop that is jumped out of starts afresh the next time.
          Arrays.fill(passes, Math.min(from, index), Math.min(index, passes.length), 0);
        } else if (++passes[index] < row.passes) {
          index = row.loopTo;
        } else {
          passes[index++] = 0;
        }
      }
      channel.off();
      return Phase.joined(steps);
    }

    private int run(Row row, List<Phase> steps) throws InstrumentException {
      double boundV = !Double.isNaN(row.heldV) ? row.heldV : row.currentA > 0 ? 5 : 0;
      channel.apply(
          row.currentA == 0
              ? new Setpoint.Rest()
              : Double.isInfinite(row.currentA)
                  ? new Setpoint.Voltage(row.heldV, 100)
                  : new Setpoint.Current(row.currentA, boundV));
      double fromS = nowS;
      double fromAh = channel.read().counterAh();
      while (true) {
        nowS += Math.abs(row.currentA) < 0.5 ? 1 : 0.5;
        Reading reading = channel.read();
        Phase so = new Phase(nowS - fromS, reading.counterAh() - fromAh);
        for (Exit exit : row.exits) {
          if (met(exit, reading, so)) {
            steps.add(so);
            return exit.to;
          }
        }
      }
    }

    private static boolean met(Exit exit, Reading reading, Phase so) {
      return switch (exit.watch) {
        case TIME -> so.durationS >= exit.value - 1e-6;
        case CHARGE ->
            Math.abs(so.chargeAh) >= exit.value - Math.abs(reading.currentA()) * 0.25 / 3600;
        case RISES_TO_V -> reading.voltageV() >= exit.value;
        case FALLS_TO_V -> reading.voltageV() <= exit.value;
        case RISES_TO_A -> Math.abs(reading.currentA()) >= exit.value;
        case FALLS_TO_A -> Math.abs(reading.currentA()) <= exit.value;
        case RISES_TO_C -> reading.temperatureC() >= exit.value;
      };
    }
  }
}
