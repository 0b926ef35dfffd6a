package org.cellrig.drivers.emulator;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ProtocolException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ports and connections on which one emulator answers, each with a thread. */
final class Listeners implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

  private final Set<Closeable> open = ConcurrentHashMap.newKeySet();

  static void spawn(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }

  Address listen(Address.Tcp address, EmulatorHost.Conversation conversation) throws IOException {
    ServerSocket server = bind(address);
    open.add(server);
    spawn("emulator at " + address, () -> accept(server, conversation));
    return new Address.Tcp(address.host(), server.getLocalPort());
  }

  Address listen(Address address, Emulator emulator, UnaryOperator<byte[]> answer)
      throws IOException {
    if (address instanceof Address.Tcp tcp) {
      return listen(
          tcp,
          (in, out) -> {
            while (true) {
              out.write(answer.apply(emulator.nextRequest(in)));
            }
          });
    }
    Transport line = Transport.open(address, 1);
    open.add(line::close);
    spawn("emulator at " + address, () -> converse(line, emulator, answer));
    return address;
  }

  @Override
  public void close() throws IOException {
    for (Closeable each : open) {
      each.close();
    }
  }

  private static ServerSocket bind(Address.Tcp address) throws IOException {
    if (!address.host().matches("localhost|127(\\.\\d{1,3}){3}|\\[::1]")) {
      throw new IOException(
          "an emulator listens on this computer only, not at "
              + address
              + "; use tcp://127.0.0.1:"
              + address.port());
    }
    try {
      return new ServerSocket(address.port(), 0, InetAddress.getByName(address.host()));
    } catch (IOException e) {
      throw new IOException(
          "cannot listen at "
              + address
              + " ("
              + e.getMessage()
              + "). Choose a port above 1023 that no other program uses",
          e);
    }
  }

  private void accept(ServerSocket server, EmulatorHost.Conversation conversation) {
    try {
      while (true) {
        Socket socket = server.accept();
        open.add(socket);
        spawn("emulator connection", () -> converse(socket, conversation));
      }
    } catch (IOException e) {
      LOG.debug("An emulator stopped listening", e);
    }
  }

  private void converse(Socket socket, EmulatorHost.Conversation conversation) {
    try (socket) {
      socket.setTcpNoDelay(true);
      DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      conversation.hold(in, socket.getOutputStream());
    } catch (IOException e) {
      LOG.debug("A connection to an emulator ended", e);
    } finally {
      open.remove(socket);
    }
  }

  private void converse(Transport line, Emulator emulator, UnaryOperator<byte[]> answer) {
    DataInputStream in = new DataInputStream(new BufferedInputStream(new LineInput(line)));
    while (true) {
      try {
        byte[] reply = answer.apply(emulator.nextRequest(in));
        if (reply.length > 0) {
          line.write(reply);
        }
      } catch (ProtocolException e) {
        LOG.debug("An emulator skipped noise on its serial line", e);
      } catch (IOException e) {
        LOG.debug("An emulator's serial port closed", e);
        return;
      }
    }
  }

  /** A serial line as a stream that waits for as long as it takes. */
  private static final class LineInput extends InputStream {
    private final Transport line;

    LineInput(Transport line) {
      this.line = line;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = 0;
      while (count == 0 && length > 0) {
        count = line.read(into, offset, length);
      }
      return count;
    }
  }
}
