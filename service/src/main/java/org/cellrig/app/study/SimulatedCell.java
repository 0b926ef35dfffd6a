package org.cellrig.app.study;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;

/**
 * One simulated cell, aged and checked as in Jiang, Shi and Moura, arXiv:2408.01127, section 5.1.
 * It is driven directly and kept in memory, which takes a study a second where a campaign takes
 * minutes.
 */
final class SimulatedCell {
  private static final double ONE_C = 5;
  private static final double EMPTY_V = 2.75;
  private static final double FULL_V = 4.2;
  private static final double[] SOHS = {1, 0.95, 0.9, 0.85, 0.81};
  private static final double AGING_FACTOR = 2;
  private static final int REST_S = 180;
  private static final int SPARSE_S = 10;
  private static final double TO_CUT_OFF = 2;
  private static final double PULSE_SOC = 10.0 / 3600;
  private static final String PLACE = "study";

  private final String name;
  private final SimulatedBench bench;
  private final Channel channel;
  private Samples.Builder log = new Samples.Builder();
  private double timeS;
  private double openedS;
  private int step;

  SimulatedCell(String name, long seed) {
    this.name = name;
    bench = new SimulatedBench(new Simulation(seed, ONE_C, AGING_FACTOR, 0.5), () -> timeS);
    bench.insertCell(PLACE, name, PLACE);
    channel = bench.channel(PLACE, name);
  }

  /** At each age and temperature: an incremental OCV test, and a charge in steps at each rate. */
  List<Checkup> live(List<Double> temperaturesC, List<Double> ratesC) throws InstrumentException {
    List<Checkup> checkups = new ArrayList<>();
    for (double soh : SOHS) {
      ageTo(soh);
      List<Recording> recordings = new ArrayList<>();
      for (double temperatureC : temperaturesC) {
        soak(temperatureC);
        incrementalOcv();
        recordings.add(new Recording("incremental OCV", temperatureC, log.build()));
        for (double rateC : ratesC) {
          incrementalCapacity(rateC);
          recordings.add(new Recording("incremental capacity", temperatureC, log.build()));
        }
      }
      checkups.add(new Checkup(name, checkups.size(), recordings));
    }
    return checkups;
  }

  private void ageTo(double soh) throws InstrumentException {
    soak(40);
    while (bench.truth(PLACE, name).soh() > soh) {
      for (double rateC : new double[] {1, -2}) {
        channel.apply(bounded(rateC));
        timeS += 3600 / Math.abs(rateC);
      }
    }
  }

  private void soak(double temperatureC) throws InstrumentException {
    channel.apply(new Setpoint.Rest());
    bench.chamber(PLACE).setTemperature(temperatureC);
    timeS += 3600;
  }

  /** Begins a recording on a full, rested cell. */
  private void open() throws InstrumentException {
    move(0.5, TO_CUT_OFF);
    rest(1800);
    log = new Samples.Builder();
    openedS = timeS;
    step = 0;
    rest(10);
  }

  private void incrementalOcv() throws InstrumentException {
    open();
    for (double rateC : new double[] {-0.1, 0.1}) {
      boolean more = true;
      while (more) {
        more = move(rateC, 0.025);
        rest(REST_S);
      }
    }
  }

  /** The discharge half is plain, since only rests in a charge are used. */
  private void incrementalCapacity(double rateC) throws InstrumentException {
    open();
    move(-rateC, TO_CUT_OFF);
    rest(1800);
    while (move(rateC, 0.05)) {
      rest(REST_S);
      move(-1, PULSE_SOC);
      rest(REST_S);
    }
    rest(REST_S);
  }

  private void rest(int seconds) throws InstrumentException {
    channel.apply(new Setpoint.Rest());
    step++;
    for (int second = 1; second <= seconds; second++) {
      timeS++;
      if (second <= REST_S || second % SPARSE_S == 0) {
        record(channel.read());
      }
    }
  }

  /**
   * Moves a share of the capacity, logging both ends each second. False if it ended at a cut-off.
   */
  private boolean move(double rateC, double soc) throws InstrumentException {
    channel.apply(bounded(rateC));
    step++;
    double leftAs = 3600 * soc * bench.truth(PLACE, name).capacityAh();
    for (int second = 1; leftAs > 0; second++) {
      timeS++;
      Reading reading = channel.read();
      double sizeA = Math.abs(reading.currentA());
      leftAs -= sizeA;
      boolean cutOff = rateC < 0 ? reading.voltageV() < EMPTY_V + 0.002 : sizeA < ONE_C / 20;
      if (cutOff || second <= SPARSE_S || second % SPARSE_S == 0 || leftAs < 60 * sizeA) {
        record(reading);
      }
      if (cutOff) {
        return false;
      }
    }
    return true;
  }

  private void record(Reading reading) {
    log.add(
        new Sample(
            timeS - openedS,
            reading.voltageV(),
            reading.currentA(),
            reading.temperatureC(),
            Double.NaN,
            Double.NaN,
            step,
            false));
  }

  private static Setpoint bounded(double rateC) {
    return new Setpoint.Current(rateC * ONE_C, rateC > 0 ? FULL_V : EMPTY_V);
  }
}
