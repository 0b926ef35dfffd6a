package org.cellrig.drivers.internal.emulation;

import java.util.function.UnaryOperator;
import org.cellrig.drivers.emulator.Emulator;

/** Takes the place of an emulator host's ports and of its clock's thread. */
public interface Switchboard {
  /** Takes what is to be run as time passes. */
  void keepTime(Runnable tick);

  /** Has the requests that the emulator finds at an address answered. */
  void attach(String address, Emulator emulator, UnaryOperator<byte[]> answer);
}
