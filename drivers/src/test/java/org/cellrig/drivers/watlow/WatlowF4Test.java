package org.cellrig.drivers.watlow;

import com.ghgande.j2mod.modbus.util.ModbusUtil;
import java.util.Arrays;
import java.util.HexFormat;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.ChamberContract;
import org.cellrig.drivers.emulator.Rig;

/** The contract in Modbus RTU, on a serial port. */
class WatlowF4Test extends ChamberContract {
  @Override
  protected InstrumentConfig config() {
    return Rig.config("watlow-f4", false).with("tcp_framing", "rtu").with("pause", "0");
  }

  @Override
  protected boolean overSerial() {
    return true;
  }

  /**
   * The temperature is the only register here from 24.0 to 44.9 degC, but for the set-point of 45.
   */
  @Override
  protected byte[] withOverflow(byte[] reply) {
    int value = reply.length == 7 ? ModbusUtil.makeWord(reply[3], reply[4]) : 0;
    return value >= 240 && value < 450 ? frame("0103027fff") : reply;
  }

  @Override
  protected byte[] refusalOf(byte[] request) {
    return request[1] == 6 ? frame("018603") : null;
  }

  private static byte[] frame(String hex) {
    byte[] body = HexFormat.of().parseHex(hex);
    int[] crc = ModbusUtil.calculateCRC(body, 0, body.length);
    byte[] frame = Arrays.copyOf(body, body.length + 2);
    frame[body.length] = (byte) crc[0];
    frame[body.length + 1] = (byte) crc[1];
    return frame;
  }
}
