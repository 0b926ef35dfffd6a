package org.cellrig.drivers.emulator;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import org.cellrig.drivers.InstrumentException;

/** The instrument's side of a wire protocol. */
public interface Emulator {
  /**
   * Waits for one whole request. Each connection calls this on its own thread, so it keeps no
   * state.
   *
   * @throws IOException at the end of the stream, or to drop a connection that sends nonsense
   */
  byte[] nextRequest(DataInputStream in) throws IOException;

  /**
   * Carries out a request. The host runs one answer or tick at a time.
   *
   * @return the reply, which is empty if the protocol has none
   */
  byte[] answer(byte[] request) throws InstrumentException;

  /** Reads up to and including a byte, for protocols whose requests end in one. */
  static byte[] readThrough(DataInputStream in, char last) throws IOException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    while (request.size() < 65_536) {
      byte next = in.readByte();
      request.write(next);
      if (next == last) {
        return request.toByteArray();
      }
    }
    throw new ProtocolException("a request has no end");
  }
}
