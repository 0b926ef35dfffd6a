package org.cellrig.drivers.watlow;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.emulator.Emulator;

/** A controller's side of Modbus RTU and TCP, for functions 3, 4, 6 and 16. */
abstract class ModbusEmulator implements Emulator {
  static final int DONE = 0;
  static final int ILLEGAL_ADDRESS = 2;
  static final int ILLEGAL_VALUE = 3;
  static final int DEVICE_FAILURE = 4;
  private static final int ILLEGAL_FUNCTION = 1;

  private final boolean rtu;
  private final int unitId;

  ModbusEmulator(InstrumentConfig config) {
    rtu = Modbus.isRtu(config);
    unitId = (int) Modbus.UNIT_ID.number(config);
  }

  /** Every register that can be read, as it is now. */
  abstract Map<Integer, Integer> registers() throws InstrumentException;

  /** The exception code for reading a register that is not there. */
  int absence(int register) {
    return ILLEGAL_ADDRESS;
  }

  /** Stores consecutive registers, and gives {@link #DONE} or an exception code. */
  abstract int store(int register, int[] words) throws InstrumentException;

  @Override
  public final byte[] nextRequest(DataInputStream in) throws IOException {
    if (!rtu) {
      byte[] header = new byte[6];
      in.readFully(header);
      int length = ByteBuffer.wrap(header).getInt(2);
      if (length < 2 || length > 254) {
        throw new ProtocolException("not Modbus TCP");
      }
      byte[] frame = Arrays.copyOf(header, 6 + length);
      in.readFully(frame, 6, length);
      return frame;
    }
    // A pseudo-terminal keeps no silences between frames, so a frame is known by its checksum.
    byte[] seen = new byte[512];
    for (int size = 1; size <= seen.length; size++) {
      seen[size - 1] = in.readByte();
      for (int from = 0; from + 8 <= size; from++) {
        int length = seen[from + 1] == 16 ? 9 + (seen[from + 6] & 0xFF) : 8;
        if (from + length == size && crc(seen, from, size) == 0) {
          return Arrays.copyOfRange(seen, from, size);
        }
      }
    }
    throw new ProtocolException("not Modbus RTU");
  }

  @Override
  public final byte[] answer(byte[] request) throws InstrumentException {
    int start = rtu ? 0 : 6;
    if ((request[start] & 0xFF) != unitId) {
      return new byte[0];
    }
    int function = request[start + 1];
    ByteBuffer reply = ByteBuffer.allocate(264).put(request, 0, start + 2);
    int outcome;
    try {
      outcome = carryOut(function, ByteBuffer.wrap(request).position(start + 2), reply);
    } catch (BufferUnderflowException cutShort) {
      outcome = ILLEGAL_VALUE;
    }
    if (outcome != DONE) {
      reply.position(start + 1).put((byte) (function | 0x80)).put((byte) outcome);
    }
    if (rtu) {
      reply.putShort(Short.reverseBytes((short) crc(reply.array(), 0, reply.position())));
    } else {
      reply.putShort(4, (short) (reply.position() - 6));
    }
    return Arrays.copyOf(reply.array(), reply.position());
  }

  private int carryOut(int function, ByteBuffer request, ByteBuffer reply)
      throws InstrumentException {
    if (function != 3 && function != 4 && function != 6 && function != 16) {
      return ILLEGAL_FUNCTION;
    }
    char register = request.getChar();
    char argument = request.getChar();
    if (function == 6) {
      reply.putChar(register).putChar(argument);
      return store(register, new int[] {argument});
    }
    if (argument < 1 || argument > 125) {
      return ILLEGAL_VALUE;
    }
    if (function == 16) {
      request.get();
      int[] words = new int[argument];
      Arrays.setAll(words, i -> request.getChar());
      reply.putChar(register).putChar(argument);
      return store(register, words);
    }
    Map<Integer, Integer> registers = registers();
    reply.put((byte) (2 * argument));
    for (int i = 0; i < argument; i++) {
      Integer value = registers.get(register + i);
      if (value == null) {
        return absence(register + i);
      }
      reply.putShort(value.shortValue());
    }
    return DONE;
  }

  private static int crc(byte[] bytes, int from, int to) {
    int crc = 0xFFFF;
    for (int i = from; i < to; i++) {
      crc ^= bytes[i] & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ ((crc & 1) * 0xA001);
      }
    }
    return crc;
  }
}
