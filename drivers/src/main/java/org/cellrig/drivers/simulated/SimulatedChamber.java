package org.cellrig.drivers.simulated;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.trouble.Trouble;
import org.cellrig.drivers.internal.trouble.Troubled;

/**
 * Air that ramps towards its set-point and then settles exponentially. Its temperature is a closed
 * form of the time since the last set-point, so reading it changes nothing.
 */
final class SimulatedChamber implements Chamber, Troubled {
  static final double MIN_C = -40;
  static final double MAX_C = 120;

  private static final String TAG = "chamber1";
  private static final double ROOM_C = 25;
  private static final double RAMP_C_PER_S = 1.5 / 60;
  private static final double TAU_S = 180;
  private static final double NOISE_C = 0.02;
  private static final double STUCK_ABOVE_C = 10;

  private final String name;
  private final long noiseSeed;
  private final DoubleSupplier clockS;
  private final List<SimulatedChannel> channels = new ArrayList<>();
  private final Troubles troubles;

  private double setpointC = ROOM_C;

  /** Where the air is going: the set-point, unless the chamber is stuck. */
  private double targetC = ROOM_C;

  private double startC = ROOM_C;
  private double startS;
  private double alarmBelowC = Double.NEGATIVE_INFINITY;
  private double alarmAboveC = Double.POSITIVE_INFINITY;

  SimulatedChamber(long seed, String name, DoubleSupplier clockS) {
    this.name = name;
    this.clockS = clockS;
    noiseSeed = Noise.of(seed, name).state();
    troubles = new Troubles(name, Trouble.LOST_LINK, Trouble.STUCK_CHAMBER);
  }

  @Override
  public synchronized State read() throws InstrumentException {
    troubles.requireLink();
    double nowS = clockS.getAsDouble();
    double airC = airC(nowS);
    double noise = new Noise(noiseSeed ^ Double.doubleToLongBits(nowS)).next();
    String alarm =
        airC > alarmAboveC
            ? "above its high temperature limit"
            : airC < alarmBelowC ? "below its low temperature limit" : null;
    return new State(airC + NOISE_C * noise, setpointC, alarm);
  }

  @Override
  public synchronized void arm(double minTemperatureC, double maxTemperatureC)
      throws InstrumentException {
    troubles.requireLink();
    alarmBelowC = minTemperatureC;
    alarmAboveC = maxTemperatureC;
  }

  @Override
  public synchronized void setTemperature(double temperatureC) throws InstrumentException {
    troubles.requireLink();
    if (!(temperatureC >= MIN_C && temperatureC <= MAX_C)) {
      throw new InstrumentException(
          InstrumentException.Kind.REFUSED,
          name + " refuses " + temperatureC + " degC: its range is " + MIN_C + " to " + MAX_C);
    }
    setpointC = temperatureC;
    if (!troubles.has(Trouble.STUCK_CHAMBER)) {
      headFor(temperatureC);
    }
  }

  @Override
  public Set<Trouble> possibleTroubles() {
    return troubles.possible();
  }

  @Override
  public synchronized Set<Trouble> troubles() {
    return troubles.present();
  }

  @Override
  public synchronized void setTrouble(Trouble trouble, boolean present) {
    boolean changes = troubles.has(trouble) != present;
    troubles.set(trouble, present);
    if (changes && trouble == Trouble.STUCK_CHAMBER) {
      headFor(present ? setpointC + STUCK_ABOVE_C : setpointC);
    }
  }

  private void headFor(double temperatureC) {
    if (temperatureC != targetC) {
      // The cells need the old course of the air, which is about to be forgotten.
      channels.forEach(SimulatedChannel::catchUp);
      double nowS = clockS.getAsDouble();
      startC = airC(nowS);
      startS = nowS;
      targetC = temperatureC;
    }
  }

  synchronized SimulatedChannel insertCell(Simulation simulation, String channelName) {
    SimulatedChannel channel = new SimulatedChannel(simulation, channelName, this, clockS);
    channels.add(channel);
    return channel;
  }

  /** The air's true temperature. The caller holds the lock. */
  double airC(double timeS) {
    double gapC = Math.abs(targetC - startC);
    double elapsedS = Math.max(0, timeS - startS);
    double settlingGapC = Math.min(gapC, RAMP_C_PER_S * TAU_S);
    double settlingS = elapsedS - (gapC - settlingGapC) / RAMP_C_PER_S;
    if (gapC == 0 || settlingS > 20 * TAU_S) {
      return targetC;
    }
    double leftC =
        settlingS < 0
            ? gapC - RAMP_C_PER_S * elapsedS
            : settlingGapC * StrictMath.exp(-settlingS / TAU_S);
    return targetC - Math.copySign(leftC, targetC - startC);
  }

  synchronized String save() {
    return SavedState.write(
        TAG,
        out -> {
          out.putDouble(setpointC).putDouble(startC).putDouble(startS);
          out.putDouble(alarmBelowC).putDouble(alarmAboveC);
        });
  }

  synchronized void restore(String saved, double shiftS) {
    ByteBuffer in = SavedState.read(TAG, saved);
    setpointC = in.getDouble();
    targetC = setpointC;
    startC = in.getDouble();
    startS = in.getDouble() + shiftS;
    alarmBelowC = in.getDouble();
    alarmAboveC = in.getDouble();
  }
}
