package org.cellrig.drivers.emulator;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.cellrig.drivers.link.Address;

/** Stands between a driver and its emulator, and spoils what passes. */
public final class FaultyProxy implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final int emulatorPort;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile UnaryOperator<byte[]> interceptor = request -> null;
  private volatile UnaryOperator<byte[]> rewriter = reply -> reply;
  private volatile boolean splitting;

  public FaultyProxy(String emulatorAddress) throws IOException {
    emulatorPort = Address.tcp(emulatorAddress).port();
    Listeners.spawn("proxy", this::accept);
  }

  public int port() {
    return server.getLocalPort();
  }

  public String address() {
    return "tcp://127.0.0.1:" + port();
  }

  /** Answers in the emulator's place each request for which the function does not give null. */
  public void intercept(UnaryOperator<byte[]> replyToRequest) {
    interceptor = replyToRequest;
  }

  public void rewriteReplies(UnaryOperator<byte[]> rewrite) {
    rewriter = rewrite;
  }

  /** Delivers each reply in pieces: its first and last bytes alone, and the rest in halves. */
  public void splitReplies() {
    splitting = true;
  }

  public void heal() {
    interceptor = request -> null;
    rewriter = reply -> reply;
  }

  public void dropConnections() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    dropConnections();
  }

  private void accept() {
    try {
      while (true) {
        Socket driver = server.accept();
        Socket emulator = new Socket(InetAddress.getLoopbackAddress(), emulatorPort);
        for (Socket socket : List.of(driver, emulator)) {
          socket.setTcpNoDelay(true);
          sockets.add(socket);
        }
        OutputStream toDriver = driver.getOutputStream();
        OutputStream toEmulator = emulator.getOutputStream();
        pump(emulator, driver, reply -> deliver(rewriter.apply(reply), toDriver));
        pump(
            driver,
            emulator,
            request -> {
              byte[] reply = interceptor.apply(request);
              (reply == null ? toEmulator : toDriver).write(reply == null ? request : reply);
            });
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void deliver(byte[] reply, OutputStream out) throws IOException {
    int from = 0;
    if (splitting && reply.length > 1) {
      for (int to : new int[] {1, reply.length / 2, reply.length - 1}) {
        out.write(reply, from, to - from);
        from = to;
        LockSupport.parkNanos(1_000_000);
      }
    }
    out.write(reply, from, reply.length - from);
  }

  private static void pump(Socket from, Socket to, Sink sink) {
    Listeners.spawn(
        "proxy pump",
        () -> {
          try (from;
              to) {
            InputStream in = from.getInputStream();
            byte[] buffer = new byte[1 << 18];
            for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
              sink.take(Arrays.copyOf(buffer, count));
            }
          } catch (IOException closed) {
            // Either end may hang up.
          }
        });
  }

  private interface Sink {
    void take(byte[] bytes) throws IOException;
  }
}
