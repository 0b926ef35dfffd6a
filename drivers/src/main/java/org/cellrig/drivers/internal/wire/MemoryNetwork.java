package org.cellrig.drivers.internal.wire;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Transport;

/**
 * Cables in memory, for one thread on a virtual clock. While it is open it holds every address
 * under {@code NAME.invalid}, a domain that no real host can have (RFC 2606).
 */
public final class MemoryNetwork implements Medium, AutoCloseable {
  private static final Map<String, MemoryNetwork> OPEN = new ConcurrentHashMap<>();
  private static final Pattern DOMAIN = Pattern.compile("\\.([\\w-]+)\\.invalid\\b");

  /** How long a read waits for bytes, as on the real transports. */
  private static final double READ_WAIT_S = 0.1;

  private final String name;
  private final DoubleSupplier nowS;
  private final DoubleConsumer passS;
  private final Map<String, UnaryOperator<byte[]>> instruments = new HashMap<>();
  private final Set<String> unplugged = new HashSet<>();
  private final List<Connection> connections = new ArrayList<>();

  /** A serial line has no connection, so what is on its way outlives a close. */
  private final Map<String, List<Pending>> serialLines = new HashMap<>();

  private Cable cable = Cable.SOUND;

  /**
   * Opens a network.
   *
   * @param name letters, digits and hyphens; not that of another open network
   * @param passS moves the clock on by so many seconds
   */
  public MemoryNetwork(String name, DoubleSupplier nowS, DoubleConsumer passS) {
    this.name = name;
    this.nowS = nowS;
    this.passS = passS;
    if (!name.matches("[\\w-]+") || OPEN.putIfAbsent(name, this) != null) {
      throw new IllegalArgumentException("'" + name + "' is in use, or is no name for a network");
    }
  }

  static Medium holding(String address) {
    Matcher domain = DOMAIN.matcher(address);
    MemoryNetwork network = domain.find() ? OPEN.get(domain.group(1)) : null;
    return network == null ? REAL : network;
  }

  public String tcp(String host, int port) {
    return "tcp://" + host + "." + name + ".invalid:" + port;
  }

  public String serial(String port) {
    return key("serial://" + port + "." + name + ".invalid");
  }

  /** Puts an instrument at an address, in place of any that was there. */
  public void attach(String address, UnaryOperator<byte[]> answers) {
    dropConnections(address);
    instruments.put(key(address), answers);
  }

  public void use(Cable newCable) {
    cable = newCable;
  }

  /** Drops the connections to an address, and refuses new ones until it is plugged in again. */
  public void unplug(String address) {
    unplugged.add(key(address));
    dropConnections(address);
  }

  public void plugIn(String address) {
    unplugged.remove(key(address));
  }

  public void dropConnections(String address) {
    String key = key(address);
    List.copyOf(connections).stream()
        .filter(connection -> connection.address.equals(key))
        .forEach(Connection::close);
  }

  @Override
  public Transport open(Address address, double timeoutS) throws IOException {
    String key = address.toString();
    UnaryOperator<byte[]> instrument = instruments.get(key);
    if (instrument == null || unplugged.contains(key)) {
      throw new IOException("cannot connect (nothing is plugged in there)");
    }
    List<Pending> inbound =
        address instanceof Address.Serial
            ? serialLines.computeIfAbsent(key, line -> new ArrayList<>())
            : new ArrayList<>();
    Connection connection = new Connection(key, instrument, inbound);
    connections.add(connection);
    return connection;
  }

  @Override
  public long nanoTime() {
    return Math.round(nowS.getAsDouble() * 1e9);
  }

  @Override
  public void sleep(long milliseconds) {
    passS.accept(milliseconds / 1000.0);
  }

  @Override
  public void close() {
    OPEN.remove(name, this);
  }

  private static String key(String address) {
    return Address.parse(address).toString();
  }

  private record Pending(ByteBuffer bytes, double dueS) {}

  private final class Connection implements Transport {
    private final String address;
    private final UnaryOperator<byte[]> instrument;

    /** In the order in which they are due. */
    private final List<Pending> inbound;

    private boolean closed;

    Connection(String address, UnaryOperator<byte[]> instrument, List<Pending> inbound) {
      this.address = address;
      this.instrument = instrument;
      this.inbound = inbound;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      requireOpen();
      double waitS = inbound.isEmpty() ? Double.MAX_VALUE : untilNextS();
      if (waitS > 0) {
        passS.accept(Math.min(waitS, READ_WAIT_S));
      }
      if (waitS > READ_WAIT_S) {
        return 0;
      }
      ByteBuffer next = inbound.get(0).bytes();
      int count = Math.min(length, next.remaining());
      next.get(into, offset, count);
      if (!next.hasRemaining()) {
        inbound.remove(0);
      }
      return count;
    }

    @Override
    public boolean hasInput() {
      return !inbound.isEmpty() && untilNextS() <= 1e-9;
    }

    @Override
    public void write(byte[] bytes) throws IOException {
      requireOpen();
      for (Cable.Arrival arrival : cable.carry(address, bytes, () -> instrument.apply(bytes))) {
        double dueS = nowS.getAsDouble() + arrival.afterS();
        int place = inbound.size();
        while (place > 0 && inbound.get(place - 1).dueS() > dueS) {
          place--;
        }
        if (arrival.bytes().length > 0) {
          inbound.add(place, new Pending(ByteBuffer.wrap(arrival.bytes()), dueS));
        }
      }
    }

    @Override
    public void close() {
      closed = true;
      connections.remove(this);
    }

    private double untilNextS() {
      return inbound.get(0).dueS() - nowS.getAsDouble();
    }

    private void requireOpen() throws EOFException {
      if (closed) {
        throw new EOFException("the other end closed the connection");
      }
    }
  }
}
