package org.cellrig.drivers.simulated;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.internal.trouble.Trouble;
import org.cellrig.drivers.internal.trouble.Troubled;
import org.jspecify.annotations.Nullable;

/**
 * A CC-CV source with its sensors and its cell, which catches up with the clock on each call. It
 * locks its chamber, because a change of the air concerns all the cells in it.
 */
final class SimulatedChannel implements Channel, Troubled {
  static final double MAX_VOLTAGE_V = 5;

  private static final String TAG = "channel2";
  private static final String RELEASE_1_TAG = "channel1";
  private static final double OVERHEATED_C = 90;
  private static final double DRIVEN_STEP_S = 1;
  private static final double VOLTAGE_NOISE_V = 0.15e-3;
  private static final double CURRENT_NOISE_A = 0.1e-3;
  private static final double TEMPERATURE_NOISE_C = 0.02;

  /** The armed limits that can trip, in the order in which they are checked and saved. */
  private static final String[] FAULTS = {
    "the voltage fell below the armed limit",
    "the voltage rose above the armed limit",
    "the charge current passed the armed limit",
    "the discharge current passed the armed limit"
  };

  private static final int NO_FAULT = -1;

  private final Simulation simulation;
  private final String name;
  private final SimulatedChamber chamber;
  private final DoubleSupplier clockS;
  private final Troubles troubles;
  private final double size;
  private final double offsetV;
  private final double offsetA;
  private final double offsetC;

  private Cell cell;

  /** Decides how the cell differs from others. */
  private long cellSeed;

  private Noise noise;
  private double timeS;
  private double targetV;
  private double lowestA;
  private double highestA;
  private double deliveredAh;
  private double drivenS;
  private ChannelLimits limits =
      new ChannelLimits(-Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE);
  private int fault = NO_FAULT;
  private boolean offSinceFault;
  private double currentA;

  SimulatedChannel(
      Simulation simulation, String name, SimulatedChamber chamber, DoubleSupplier clockS) {
    this.simulation = simulation;
    this.name = name;
    this.chamber = chamber;
    this.clockS = clockS;
    timeS = clockS.getAsDouble();
    noise = Noise.of(simulation.seed(), name);
    troubles = new Troubles(name, Trouble.OVER_TEMPERATURE, Trouble.LOST_LINK, Trouble.LOOSE_LEAD);
    cellSeed = noise.state();
    Chemistry chemistry = Objects.requireNonNull(simulation.chemistry());
    cell = new Cell(chemistry, simulation.agingFactor(), noise, this::surroundingsC);
    cell.fill(simulation.initialSoc(), timeS);
    size = simulation.capacityAh() / Cell.NOMINAL_AH;
    offsetV = 2 * VOLTAGE_NOISE_V * noise.next();
    offsetA = 2 * CURRENT_NOISE_A * size * noise.next();
    offsetC = 5 * TEMPERATURE_NOISE_C * noise.next();
  }

  @Override
  public Reading read() throws InstrumentException {
    synchronized (chamber) {
      troubles.requireLink();
      catchUp();
      return new Reading(
          sensedV() + offsetV + VOLTAGE_NOISE_V * noise.next(),
          currentA + offsetA + CURRENT_NOISE_A * size * noise.next(),
          cell.temperatureC() + offsetC + TEMPERATURE_NOISE_C * noise.next(),
          deliveredAh + offsetA * drivenS * (1 / 3600.0),
          driven(),
          faultText());
    }
  }

  @Override
  public void arm(ChannelLimits newLimits) throws InstrumentException {
    synchronized (chamber) {
      troubles.requireLink();
      catchUp();
      limits = newLimits;
      if (offSinceFault) {
        fault = NO_FAULT;
      }
      regulate();
    }
  }

  @Override
  public void apply(Setpoint setpoint) throws InstrumentException {
    synchronized (chamber) {
      troubles.requireLink();
      catchUp();
      if (setpoint instanceof Setpoint.Current current) {
        double amperes = current.currentA();
        drive(current.boundV(), Math.min(amperes, 0), Math.max(amperes, 0));
      } else if (setpoint instanceof Setpoint.Voltage voltage) {
        double amperes = Math.abs(voltage.boundA());
        drive(voltage.voltageV(), -amperes, amperes);
      } else {
        open();
      }
    }
  }

  @Override
  public void off() throws InstrumentException {
    synchronized (chamber) {
      troubles.requireLink();
      catchUp();
      open();
      offSinceFault = true;
    }
  }

  @Override
  public Set<Trouble> possibleTroubles() {
    return troubles.possible();
  }

  @Override
  public Set<Trouble> troubles() {
    synchronized (chamber) {
      return troubles.present();
    }
  }

  @Override
  public void setTrouble(Trouble trouble, boolean present) {
    synchronized (chamber) {
      catchUp();
      troubles.set(trouble, present);
      regulate();
    }
  }

  SimulatedBench.Truth truth() {
    SimulatedChannel now = copyAtClock();
    return new SimulatedBench.Truth(
        now.voltageV(),
        now.currentA,
        now.cell.temperatureC(),
        now.cell.soc(),
        now.cell.capacityAh() * size,
        now.cell.soh(),
        now.deliveredAh,
        now.driven());
  }

  double trueR0Ohm(double soc, double temperatureC) {
    return copyAtClock().cell.r0Ohm(soc, temperatureC) / size;
  }

  void requireLink() throws InstrumentException {
    synchronized (chamber) {
      troubles.requireLink();
    }
  }

  Aging.Loss trueLoss() {
    return copyAtClock().cell.lostSinceNew();
  }

  String save() {
    synchronized (chamber) {
      return SavedState.write(TAG, this::write);
    }
  }

  void restore(String saved, double shiftS) {
    boolean release1 = saved.startsWith(RELEASE_1_TAG);
    ByteBuffer in = SavedState.read(release1 ? RELEASE_1_TAG : TAG, saved);
    synchronized (chamber) {
      if (release1) {
        replaceCell(Chemistry.NMC, cellSeed);
        cell.restoreRelease1(in);
      } else {
        replaceCell(Chemistry.values()[in.get()], in.getLong());
        cell.restore(in);
      }
      readSource(in);
      timeS += shiftS;
    }
  }

  /** Moves the cell on to the clock's time. The caller holds the chamber's lock. */
  void catchUp() {
    double nowS = clockS.getAsDouble();
    while (timeS < nowS) {
      boolean driven = driven();
      double stepS = nowS - timeS;
      double longestS = driven || stepS <= DRIVEN_STEP_S ? DRIVEN_STEP_S : cell.longestRestS(nowS);
      if (stepS > longestS * 1.001) {
        stepS = longestS;
        timeS += longestS;
      } else {
        timeS = nowS;
      }
      cell.pass(currentA / size, stepS, timeS);
      if (driven) {
        deliveredAh += currentA * stepS * (1 / 3600.0);
        drivenS += stepS;
        regulate();
      }
    }
  }

  /** Looking must not split a step of the real cell, which would change its last digits. */
  private SimulatedChannel copyAtClock() {
    synchronized (chamber) {
      SimulatedChannel copy = new SimulatedChannel(simulation, name, chamber, clockS);
      copy.restore(save(), 0);
      troubles.present().forEach(trouble -> copy.troubles.set(trouble, true));
      copy.catchUp();
      return copy;
    }
  }

  private void replaceCell(Chemistry chemistry, long seed) {
    cellSeed = seed;
    cell = new Cell(chemistry, simulation.agingFactor(), new Noise(seed), this::surroundingsC);
  }

  private double surroundingsC(double atS) {
    double airC = chamber.airC(atS);
    return troubles.has(Trouble.OVER_TEMPERATURE) ? Math.max(airC, OVERHEATED_C) : airC;
  }

  private void drive(double voltageV, double fromA, double toA) throws InstrumentException {
    if (fault != NO_FAULT) {
      throw refusal("it has tripped (" + faultText() + "); turn it off and arm it again");
    }
    if (!(voltageV >= 0 && voltageV <= MAX_VOLTAGE_V) || !Double.isFinite(toA - fromA)) {
      throw refusal("it needs a finite current and a voltage from 0 to 5 V");
    }
    targetV = voltageV;
    lowestA = fromA;
    highestA = toA;
    regulate();
  }

  private InstrumentException refusal(String reason) {
    return new InstrumentException(
        InstrumentException.Kind.REFUSED, name + " refuses the set-point: " + reason);
  }

  private void open() {
    lowestA = 0;
    highestA = 0;
    currentA = 0;
  }

  /** Finds the allowed current that comes nearest to the target voltage, and checks the limits. */
  private void regulate() {
    if (!driven()) {
      return;
    }
    if (troubles.has(Trouble.LOOSE_LEAD)) {
      currentA = 0;
      return;
    }
    double wantedA = (targetV - cell.sourceV()) * size / cell.r0Ohm();
    currentA = wantedA > highestA ? highestA : wantedA < lowestA ? lowestA : wantedA;
    // A source that holds exactly an armed voltage must not trip on rounding.
    double voltageV = currentA == wantedA ? targetV : voltageV();
    if (voltageV < limits.minVoltageV()) {
      trip(0);
    } else if (voltageV > limits.maxVoltageV()) {
      trip(1);
    } else if (currentA > limits.maxChargeA()) {
      trip(2);
    } else if (-currentA > limits.maxDischargeA()) {
      trip(3);
    }
  }

  private void trip(int limit) {
    fault = limit;
    offSinceFault = false;
    open();
  }

  private @Nullable String faultText() {
    return fault == NO_FAULT ? null : FAULTS[fault];
  }

  private boolean driven() {
    return lowestA != highestA;
  }

  private double sensedV() {
    return troubles.has(Trouble.LOOSE_LEAD) ? 0 : voltageV();
  }

  private double voltageV() {
    return cell.sourceV() + currentA / size * cell.r0Ohm();
  }

  private void write(ByteBuffer out) {
    out.put((byte) cell.chemistry().ordinal()).putLong(cellSeed);
    cell.save(out);
    out.putLong(noise.state()).putDouble(timeS);
    out.putDouble(targetV).putDouble(lowestA).putDouble(highestA).putDouble(currentA);
    out.putDouble(deliveredAh).putDouble(drivenS);
    out.putDouble(limits.minVoltageV()).putDouble(limits.maxVoltageV());
    out.putDouble(limits.maxChargeA()).putDouble(limits.maxDischargeA());
    out.put((byte) fault).put((byte) (offSinceFault ? 1 : 0));
  }

  private void readSource(ByteBuffer in) {
    noise = new Noise(in.getLong());
    timeS = in.getDouble();
    targetV = in.getDouble();
    lowestA = in.getDouble();
    highestA = in.getDouble();
    currentA = in.getDouble();
    deliveredAh = in.getDouble();
    drivenS = in.getDouble();
    limits = new ChannelLimits(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble());
    fault = in.get();
    offSinceFault = in.get() != 0;
  }
}
