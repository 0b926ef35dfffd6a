package org.cellrig.drivers.watlow;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.link.TemperatureUnit;

/** What the F4 and the F4T have in common. */
abstract class Watlow implements Instrument, Chamber {
  static final Setting RUN_EVENT =
      Setting.of(
          "run_event",
          Setting.Kind.INTEGER,
          "0",
          "the event output that switches the chamber on, such as 1; 0 if there is none");

  /** The widest range of common chambers. A set-point is checked against the controller's own. */
  static final Capabilities RANGE = new Capabilities.ThermalChamber(-75, 200);

  final Modbus modbus;

  Watlow(Modbus modbus) {
    this.modbus = modbus;
  }

  static List<Setting> settings(Setting... own) {
    List<Setting> all = new ArrayList<>(Modbus.SETTINGS);
    all.add(RUN_EVENT);
    all.addAll(List.of(own));
    return List.copyOf(all);
  }

  @Override
  public final Chamber chamber() {
    return this;
  }

  /** A Watlow's alarms are the chamber maker's to set up, so they are only read. */
  @Override
  public final void arm(double minTemperatureC, double maxTemperatureC) {}

  @Override
  public final void close() {
    modbus.link.close();
  }

  /** A controller may clamp what it is sent, so its range is checked first. */
  final void requireWithin(double value, double lowest, double highest, TemperatureUnit unit)
      throws InstrumentException {
    if (!Double.isFinite(value) || (lowest < highest && (value < lowest || value > highest))) {
      throw modbus.refused(
          "the set-point "
              + unit.show(value)
              + " is outside the controller's range, "
              + unit.show(lowest)
              + " to "
              + unit.show(highest));
    }
  }

  final InstrumentException busyWithProfile(int state) throws InstrumentException {
    return modbus.refused(
        "the controller is running a profile, or is otherwise busy (its state is "
            + state
            + "). End that at the panel");
  }

  /** Writes only on a change, which spares the controller's EEPROM, and reads back. */
  final void ensure(String what, int register, int... words) throws InstrumentException {
    if (!holds(register, words)) {
      modbus.write(register, words);
      modbus.link.await(
          () -> holds(register, words),
          "the controller did not take " + what + ". Check that it is not locked at the panel");
    }
    modbus.confirm();
  }

  /** Whether registers read back as they were written. */
  abstract boolean holds(int register, int... words) throws InstrumentException;
}
