package org.cellrig.drivers.espec;

import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.ChamberContract;
import org.cellrig.drivers.emulator.Rig;

abstract class EspecContract extends ChamberContract {
  @Override
  protected InstrumentConfig config() {
    return Rig.config("espec", false).with("pause", "0");
  }

  @Override
  protected byte[] withOverflow(byte[] reply) {
    return Rig.bytes(Rig.text(reply).replaceFirst("^[\\d.]+(?=,[\\d.]+,[\\d.]+,)", "9.9E37"));
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return Rig.text(request).startsWith("TEMP, S") ? Rig.bytes("NA:PROTECT ON\r\n") : null;
  }
}
