package org.cellrig.drivers.link;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import org.slf4j.LoggerFactory;

/** A TCP connection. */
final class TcpTransport implements Transport {
  private final Socket socket = new Socket();

  TcpTransport(Address.Tcp address, int timeoutMs) throws IOException {
    try {
      socket.connect(new InetSocketAddress(address.host(), address.port()), timeoutMs);
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(100);
    } catch (IOException e) {
      close();
      throw new IOException(advice(e), e);
    }
  }

  private static String advice(IOException failure) {
    if (failure instanceof UnknownHostException) {
      return "the host name is not known. Check its spelling, or use the IP address";
    }
    if (failure instanceof SocketTimeoutException) {
      return "the host does not answer. Check the IP address, the cable, the power and any firewall";
    }
    return "cannot connect ("
        + failure.getMessage()
        + "). Check the address and the port number,"
        + " and that remote control is switched on at the instrument";
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      int count = socket.getInputStream().read(into, offset, length);
      if (count < 0) {
        throw new EOFException("the other end closed the connection");
      }
      return count;
    } catch (SocketTimeoutException e) {
      return 0;
    }
  }

  @Override
  public boolean hasInput() throws IOException {
    return socket.getInputStream().available() > 0;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(TcpTransport.class).debug("Closing a socket failed", e);
    }
  }
}
