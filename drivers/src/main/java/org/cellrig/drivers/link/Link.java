package org.cellrig.drivers.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.internal.wire.Sorter;
import org.jspecify.annotations.Nullable;

/**
 * One request at a time to one instrument.
 *
 * <p>A time-out closes the link, so a late reply dies with its TCP connection. A serial line has no
 * connection to close: there a driver begins with {@link #synchronize}.
 */
public final class Link implements AutoCloseable {
  /** Instruments mark an overflow with values such as 9.9e37; no real reading comes near this. */
  private static final double LARGEST_READING = 1e9;

  private static final int POLL_MS = 20;
  private static final Pattern DECIMAL =
      Pattern.compile("\\s*[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\s*");

  private final String name;
  private final Address address;
  private final Medium medium;
  private final double timeoutS;
  private final int maxReplyBytes;
  private final @Nullable Consumer<String> trace;
  private @Nullable Transport transport;
  private byte[] buffer = new byte[256];
  private int size;
  private boolean outOfStep;
  private boolean secret;

  /** A closed link to an instrument's address, with the time-out that the setting gives. */
  public Link(InstrumentConfig config, DriverContext context, Setting timeout, int maxReplyBytes) {
    this.name = config.name();
    this.address = Address.parse(config.address());
    this.medium = Medium.of(config);
    this.timeoutS = timeout.number(config);
    this.maxReplyBytes = maxReplyBytes;
    this.trace = context.wireTrace();
  }

  /** The lab file's {@code timeout} key. */
  public static Setting timeoutSetting(int fallbackS) {
    return Setting.of(
        "timeout",
        Setting.Kind.SECONDS,
        Integer.toString(fallbackS),
        "how long to wait for a reply, such as " + fallbackS + " s");
  }

  /** Opens the link afresh. */
  public void open() throws InstrumentException {
    close();
    try {
      transport = medium.open(address, timeoutS);
    } catch (IOException e) {
      throw new InstrumentException(Kind.LINK_LOST, where() + e.getMessage(), e);
    }
  }

  public boolean isOpen() {
    return transport != null;
  }

  /** Sends a request and returns its reply. */
  public byte[] exchange(byte[] request, Framing framing) throws InstrumentException {
    return transact(request, framing, null, reply -> true);
  }

  /** Sends a request, and returns the first reply that the sorter takes. */
  public byte[] exchange(byte[] request, Framing framing, Sorter sorter)
      throws InstrumentException {
    secret = sorter.secret();
    try {
      return transact(request, framing, sorter, sorter::takes);
    } finally {
      secret = false;
    }
  }

  private byte[] transact(
      byte[] request, Framing framing, @Nullable Sorter sorter, Predicate<byte[]> wanted)
      throws InstrumentException {

    Transport open = transport;
    if (open == null) {
      throw new InstrumentException(Kind.LINK_LOST, where() + "not connected");
    }
    try {
      if (sorter != null) {
        sortInput(open, framing, sorter);
      } else {
        discardInput(open);
      }
      trace(">", request);
      open.write(request);
      return receive(open, framing, wanted);
    } catch (ProtocolException e) {
      trace("?", Arrays.copyOf(buffer, size));
      throw garbled(e.getMessage() + ". " + advice());
    } catch (IOException e) {
      throw lost("the link broke (" + e.getMessage() + ")");
    }
  }

  /** An exchange that carries a password. Neither side of it is traced or quoted. */
  public byte[] exchangeSecret(byte[] request, Framing framing) throws InstrumentException {
    secret = true;
    try {
      return exchange(request, framing);
    } finally {
      secret = false;
      size = 0;
    }
  }

  /** Sends text, which includes its terminator, and returns the line that answers it. */
  public String query(String request) throws InstrumentException {
    return synchronize(request, line -> true);
  }

  /**
   * Like {@link #query}, but skips lines until one is recognised. An instrument answers in order,
   * so this leaves behind every reply that was still on its way.
   */
  public String synchronize(String request, Predicate<String> isAnswer) throws InstrumentException {
    return line(
        transact(
            request.getBytes(ISO_8859_1), Framing.LINE, null, reply -> isAnswer.test(line(reply))));
  }

  /** Reads back until the instrument shows a state, for as long as the time-out. */
  public void await(Condition reached, String otherwise) throws InstrumentException {
    long deadline = deadline();
    while (!reached.holds()) {
      if (medium.nanoTime() - deadline > 0) {
        throw refused(otherwise);
      }
      pause(POLL_MS);
    }
  }

  /** Waits, for an instrument that needs time between commands. */
  public void pause(long milliseconds) throws InstrumentException {
    try {
      medium.sleep(Math.max(0, milliseconds));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw lost("interrupted");
    }
  }

  /** Whether a value is a measurement, and not an overflow marker or NaN. */
  public static boolean isMeasurement(double value) {
    return Math.abs(value) < LARGEST_READING;
  }

  /** Passes a measurement on, and reports an overflow marker as a garbled reply. */
  public double measurement(double value, String what) throws InstrumentException {
    if (!isMeasurement(value)) {
      throw garbled(
          "the " + what + " reads " + value + ", an overflow. Check the leads and the range");
    }
    return value;
  }

  /** Reads a measurement that is written as a decimal number. */
  public double measurement(String text, String what) throws InstrumentException {
    if (!DECIMAL.matcher(text).matches()) {
      throw garbled(
          "the " + what + " is not a number: " + WireText.excerpt(text.getBytes(ISO_8859_1)));
    }
    return measurement(Double.parseDouble(text), what);
  }

  /** Reports a reply that cannot be used. What is left of it is dropped before the next request. */
  public InstrumentException garbled(String what) {
    outOfStep = true;
    return new InstrumentException(Kind.GARBLED, where() + what);
  }

  public InstrumentException refused(String what) {
    return new InstrumentException(Kind.REFUSED, where() + what);
  }

  @Override
  public void close() {
    if (transport != null) {
      transport.close();
      transport = null;
    }
    size = 0;
    outOfStep = false;
  }

  private byte[] receive(Transport open, Framing framing, Predicate<byte[]> wanted)
      throws IOException, InstrumentException {
    long deadline = deadline();
    byte[] skipped = {};
    while (true) {
      int length = framing.length(buffer, size);
      if (length > 0) {
        byte[] reply = take(length);

        if (wanted.test(reply)) {
          return reply;
        }
        skipped = reply;
      } else if (size >= maxReplyBytes) {
        throw lost("a reply is longer than " + maxReplyBytes + " bytes");
      } else {
        int count = fill(open);

        if (count > 0 && framing.length(buffer, size) > 0) {
          continue;
        }
      }
      if (medium.nanoTime() - deadline > 0) {
        throw timedOut(skipped.length > 0 ? skipped : Arrays.copyOf(buffer, size));
      }
    }
  }

  private byte[] take(int length) {
    byte[] reply = Arrays.copyOf(buffer, length);
    size -= length;
    System.arraycopy(buffer, length, buffer, 0, size);
    trace("<", reply);
    return reply;
  }

  private int fill(Transport open) throws IOException {
    if (size == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.min(2 * size, maxReplyBytes));
    }
    int count = open.read(buffer, size, buffer.length - size);
    size += count;
    return count;
  }

  /**
   * Shows the sorter what nobody asked for. Half a reply is awaited, lest its tail pass for one.
   */
  private void sortInput(Transport open, Framing framing, Sorter sorter)
      throws IOException, InstrumentException {
    long deadline = deadline();
    try {
      while (!outOfStep && size < maxReplyBytes && medium.nanoTime() - deadline < 0) {
        int length = framing.length(buffer, size);
        if (length > 0) {
          sorter.unasked(take(length));
        } else if ((!open.hasInput() && line(Arrays.copyOf(buffer, size)).isEmpty())
            || fill(open) == 0) {
          size = 0;
          return;
        }
      }
    } catch (ProtocolException noise) {
      trace("?", Arrays.copyOf(buffer, size));
    }
    outOfStep = true;
    discardInput(open);
  }

  private InstrumentException timedOut(byte[] received) {
    String instead = received.length == 0 || secret ? "" : ", only " + WireText.excerpt(received);
    return lost("no reply within " + timeoutS + " s" + instead);
  }

  /** Drops what nobody asked for; after a garbled reply, until the line has gone quiet. */
  private void discardInput(Transport open) throws IOException, InstrumentException {
    long deadline = deadline();
    size = 0;
    while (outOfStep || open.hasInput()) {
      if (open.read(buffer, 0, buffer.length) == 0) {
        outOfStep = false;
      } else if (medium.nanoTime() - deadline > 0) {
        throw lost("data keeps coming that was not asked for");
      }
    }
  }

  private InstrumentException lost(String what) {
    close();
    InstrumentException lost =
        new InstrumentException(Kind.LINK_LOST, where() + what + ". " + advice());
    if (trace != null) {
      trace.accept(name + " ! " + what);
    }
    return lost;
  }

  private String advice() {
    return address instanceof Address.Serial serial
        ? "Check the cable, the power, and that the instrument is set to RS-232 at "
            + serial.baud()
            + " baud, "
            + serial.dataBits()
            + " data bits, parity "
            + serial.parity()
        : "Check the network, that the port number and the driver are this instrument's, and that"
            + " no other program is connected to it";
  }

  private void trace(String direction, byte[] bytes) {
    if (trace != null) {
      trace.accept(
          name + " " + direction + " " + (secret ? "(login, not shown)" : WireText.of(bytes)));
    }
  }

  private String where() {
    String place = address instanceof Address.Serial serial ? serial.port() : address.toString();
    return name + " at " + place + ": ";
  }

  private long deadline() {
    return medium.nanoTime() + (long) (timeoutS * 1e9);
  }

  private static String line(byte[] reply) {
    return new String(reply, ISO_8859_1).strip();
  }

  /** Something that is read back from the instrument. */
  @FunctionalInterface
  public interface Condition {
    boolean holds() throws InstrumentException;
  }
}
