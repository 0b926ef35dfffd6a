package org.cellrig.service.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.cellrig.scheduler.internal.steering.Answer;

/** Steers a run that version 1.0.0 started, which may go on for months after an upgrade. */
final class FirstReleaseRun {
  private static final int TIMEOUT_MS = 30_000;

  private FirstReleaseRun() {}

  static Answer send(Card card, String command, String cell) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), card.port())) {
      socket.setSoTimeout(TIMEOUT_MS);
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      out.writeUTF(card.token());
      out.writeUTF(command);
      out.writeUTF(cell);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      return Answer.of(in.readByte() == 1, new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      return Answer.of(
          false, "The run did not answer, and its outputs may be on. See 'cellrig status'.");
    }
  }
}
