package org.cellrig.app.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellrig.scheduler.Steering;
import org.jspecify.annotations.Nullable;

/** A run in another of this user's processes, as its {@link SteeringServer} offers it. */
record RunningCampaign(RunDirectory.Card card) implements Steering {
  private static final int PING_TIMEOUT_MS = 10_000;
  private static final int COMMAND_TIMEOUT_MS = 30_000;

  static List<RunningCampaign> all() throws IOException {
    List<RunningCampaign> alive = new ArrayList<>();
    for (RunDirectory.Card card : RunDirectory.cards()) {
      Optional.of(new RunningCampaign(card)).filter(RunningCampaign::alive).ifPresent(alive::add);
    }
    return alive;
  }

  static Optional<RunningCampaign> of(Path database) throws IOException {
    String name = RunDirectory.nameOf(database);
    return RunDirectory.cards().stream()
        .filter(card -> card.database().equals(name))
        .map(RunningCampaign::new)
        .filter(RunningCampaign::alive)
        .findFirst();
  }

  Path database() {
    return Path.of(card.database());
  }

  @Override
  public Reply send(Command command, @Nullable String cell) {
    try {
      return exchange(command.name(), cell == null ? "" : cell, COMMAND_TIMEOUT_MS);
    } catch (IOException e) {
      return new Reply(false, "The run did not answer. See 'cellrig status'.");
    }
  }

  private boolean alive() {
    try {
      return exchange(SteeringServer.PING, "", PING_TIMEOUT_MS).done();
    } catch (IOException e) {
      return false;
    }
  }

  private Reply exchange(String command, String cell, int timeoutMs) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), card.port())) {
      socket.setSoTimeout(timeoutMs);
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      out.writeUTF(card.token());
      out.writeUTF(command);
      out.writeUTF(cell);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      return new Reply(in.readBoolean(), new String(in.readAllBytes(), UTF_8));
    }
  }
}
