package org.cellrig.drivers.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * As much of an MQTT 3.1.1 broker as a rehearsal needs, so that none has to be installed: a login,
 * subscriptions with wildcards, and delivery at QoS 0. It retains nothing.
 */
final class BrokerEmulator {
  private static final int CONNECT = 1;
  private static final int PUBLISH = 3;
  private static final int SUBSCRIBE = 8;
  private static final int PING = 12;
  private static final int MAX_PACKET_BYTES = 1 << 20;

  private final String username;
  private final String password;
  private final Map<String, Consumer<String>> devices = new ConcurrentHashMap<>();
  private final List<Client> clients = new CopyOnWriteArrayList<>();

  /** With an empty user name, it lets anyone in. */
  BrokerEmulator(String username, String password) {
    this.username = username;
    this.password = password;
  }

  /** Hands what is published on a topic to a device inside this program. */
  void attach(String topic, Consumer<String> device) {
    devices.put(topic, device);
  }

  void publish(String topic, String payload) {
    byte[] name = topic.getBytes(UTF_8);
    byte[] text = payload.getBytes(UTF_8);
    ByteBuffer body = ByteBuffer.allocate(2 + name.length + text.length);
    byte[] packet = packet(0x30, body.putShort((short) name.length).put(name).put(text).array());
    for (Client client : clients) {
      if (client.filters.stream().anyMatch(filter -> filter.matcher(topic).matches())) {
        client.outbox.offer(packet);
      }
    }
    devices.getOrDefault(topic, ignored -> {}).accept(payload);
  }

  /** Serves one client until it leaves. */
  void converse(DataInputStream in, OutputStream out) throws IOException {
    Client client = new Client();
    // A client that stops reading must not hold up the emulators' clock.
    Thread writer = new Thread(() -> client.deliver(out), "emulated broker");
    writer.setDaemon(true);
    try {
      if (in.readUnsignedByte() >> 4 != CONNECT) {
        throw new ProtocolException("not MQTT");
      }
      boolean welcome = logsIn(body(in));
      out.write(packet(0x20, new byte[] {0, (byte) (welcome ? 0 : 5)}));
      clients.add(client);
      writer.start();
      while (welcome) {
        welcome = handle(in.readUnsignedByte(), body(in), client);
      }
    } catch (BufferUnderflowException e) {
      throw new IOException("an MQTT packet is cut short", e);
    } finally {
      clients.remove(client);
      writer.interrupt();
    }
  }

  private boolean logsIn(ByteBuffer connect) {
    string(connect);
    int flags = connect.getInt() >> 16;
    string(connect);
    if ((flags & 0x04) != 0) {
      string(connect);
      string(connect);
    }
    String givenName = (flags & 0x80) != 0 ? string(connect) : "";
    String givenPassword = (flags & 0x40) != 0 ? string(connect) : "";
    return username.isEmpty() || (username.equals(givenName) && password.equals(givenPassword));
  }

  private boolean handle(int header, ByteBuffer body, Client client) {
    switch (header >> 4) {
      case PUBLISH -> {
        String topic = string(body);
        if ((header & 0x06) != 0) {
          client.outbox.offer(packet(0x40, new byte[] {body.get(), body.get()}));
        }
        publish(topic, UTF_8.decode(body).toString());
      }
      case SUBSCRIBE -> {
        ByteArrayOutputStream granted = new ByteArrayOutputStream();
        granted.writeBytes(new byte[] {body.get(), body.get()});
        while (body.hasRemaining()) {
          String quoted = Pattern.quote(string(body));
          client.filters.add(
              Pattern.compile(quoted.replace("+", "\\E[^/]*\\Q").replace("#", "\\E.*\\Q")));
          body.get();
          granted.write(0);
        }
        client.outbox.offer(packet(0x90, granted.toByteArray()));
      }
      case PING -> client.outbox.offer(packet(0xD0, new byte[0]));
      default -> {
        return false;
      }
    }
    return true;
  }

  private static ByteBuffer body(DataInputStream in) throws IOException {
    int length = 0;
    int digit = 0x80;
    for (int shift = 0; digit >= 0x80; shift += 7) {
      digit = in.readUnsignedByte();
      length |= (digit & 0x7F) << shift;
      if (length > MAX_PACKET_BYTES || shift > 21) {
        throw new ProtocolException("an MQTT packet is too long");
      }
    }
    byte[] body = new byte[length];
    in.readFully(body);
    return ByteBuffer.wrap(body);
  }

  private static String string(ByteBuffer body) {
    byte[] text = new byte[body.getChar()];
    body.get(text);
    return new String(text, UTF_8);
  }

  private static byte[] packet(int header, byte[] body) {
    ByteArrayOutputStream packet = new ByteArrayOutputStream();
    packet.write(header);
    int left = body.length;
    for (; left >= 0x80; left >>= 7) {
      packet.write(left | 0x80);
    }
    packet.write(left);
    packet.writeBytes(body);
    return packet.toByteArray();
  }

  private static final class Client {
    private final List<Pattern> filters = new CopyOnWriteArrayList<>();
    private final BlockingQueue<byte[]> outbox = new LinkedBlockingQueue<>(10_000);

    void deliver(OutputStream out) {
      try {
        while (true) {
          out.write(outbox.take());
        }
      } catch (IOException | InterruptedException gone) {
        outbox.clear();
      }
    }
  }
}
