package org.cellrig.drivers.arbin;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.Rig;

/** Replies that the contract needs, in CTI. */
final class CtiFaults {
  private CtiFaults() {}

  static InstrumentConfig config(boolean followed) {
    return Rig.config("arbin", followed, "3", "4")
        .with("temperature_input", "1")
        .with("step_time_limit", "1000")
        .with("password_env", "RIGHT");
  }

  static ByteBuffer fields(byte[] frame) {
    return ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN);
  }

  static boolean isChannelInfo(byte[] reply) {
    return reply.length >= 1779 && fields(reply).getInt(12) == 0xEEBA0003;
  }

  static byte[] withOverflow(byte[] reply) {
    return isChannelInfo(reply) ? sealed(fields(reply.clone()).putFloat(1701, 9.9e37f)) : reply;
  }

  /** A control reply for channel 3 to a request with this code, and otherwise null. */
  static byte[] result(byte[] request, int requestCode, int replyCode, int result) {
    if (fields(request).getInt(12) != requestCode) {
      return null;
    }
    return sealed(fields(new byte[128]).putInt(12, replyCode).putInt(20, 2).put(24, (byte) result));
  }

  static byte[] sealed(ByteBuffer reply) {
    reply.putLong(0, 0x11DDDDDDDDDDDDDDL).putInt(8, reply.capacity());
    int sum = 0;
    for (int i = 0; i < reply.capacity() - 2; i++) {
      sum += reply.get(i) & 0xff;
    }
    return reply.putShort(reply.capacity() - 2, (short) sum).array();
  }
}
