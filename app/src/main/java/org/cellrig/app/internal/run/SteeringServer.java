package org.cellrig.app.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import org.cellrig.scheduler.Steering;

/** Lets the same user steer a run from another terminal, over loopback and with a token. */
final class SteeringServer implements AutoCloseable {
  /** Sent in place of a command, to learn whether the run is alive. */
  static final String PING = "PING";

  private static final int REQUEST_TIMEOUT_MS = 2000;

  private final Steering steering;
  private final String token = UUID.randomUUID().toString();
  private final Semaphore callers = new Semaphore(16);
  private final ServerSocket server;
  private final Path card;

  SteeringServer(Path database, Steering steering) throws IOException {
    this.steering = steering;
    server = new ServerSocket(0, 16, InetAddress.getLoopbackAddress());
    try {
      card =
          RunDirectory.publish(
              new RunDirectory.Card(RunDirectory.nameOf(database), server.getLocalPort(), token));
    } catch (IOException e) {
      server.close();
      throw e;
    }
    inBackground(this::listen);
  }

  private void listen() {
    while (!server.isClosed()) {
      try {
        Socket socket = server.accept();
        callers.acquireUninterruptibly();
        inBackground(() -> answer(socket));
      } catch (IOException e) {
        // Closing the server ends the wait this way.
      }
    }
  }

  private void answer(Socket socket) {
    try (socket) {
      socket.setSoTimeout(REQUEST_TIMEOUT_MS);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      if (MessageDigest.isEqual(in.readUTF().getBytes(UTF_8), token.getBytes(UTF_8))) {
        String command = in.readUTF();
        String cell = in.readUTF();
        Steering.Reply reply =
            command.equals(PING)
                ? new Steering.Reply(true, "")
                : steering.send(Steering.Command.valueOf(command), cell.isEmpty() ? null : cell);
        DataOutputStream out = new DataOutputStream(socket.getOutputStream());
        out.writeBoolean(reply.done());
        out.write(reply.message().getBytes(UTF_8));
      }
    } catch (IOException | IllegalArgumentException e) {
      // A caller that does not speak properly gets no answer.
    } finally {
      callers.release();
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "cellrig-steering");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(card);
    server.close();
  }
}
