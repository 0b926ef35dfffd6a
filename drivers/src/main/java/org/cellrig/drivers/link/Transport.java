package org.cellrig.drivers.link;

import java.io.IOException;

/** An open stream of bytes in both directions. */
public interface Transport extends AutoCloseable {
  /** Opens a socket or a serial port. A failure's message says what to check. */
  static Transport open(Address address, double timeoutS) throws IOException {
    int timeoutMs = (int) Math.max(1, timeoutS * 1000);
    return address instanceof Address.Serial serial
        ? new SerialTransport(serial, timeoutMs)
        : new TcpTransport((Address.Tcp) address, timeoutMs);
  }

  /**
   * Waits about a tenth of a second for bytes.
   *
   * @return how many came, which may be none
   * @throws IOException if the other end has gone
   */
  int read(byte[] into, int offset, int length) throws IOException;

  /** Whether bytes are waiting to be read. */
  boolean hasInput() throws IOException;

  void write(byte[] bytes) throws IOException;

  @Override
  void close();
}
