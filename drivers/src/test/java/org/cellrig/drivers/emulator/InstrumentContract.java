package org.cellrig.drivers.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.InstrumentException.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What every driver must do on a bad link, shown against its emulator through a faulty proxy. */
@Timeout(120)
public abstract class InstrumentContract {
  protected final Rig rig = new Rig();
  protected FaultyProxy proxy;
  protected InstrumentConfig reached;
  protected Instrument instrument;
  private Socat serialPort;
  @TempDir Path folder;

  /** The instrument under test, from {@link Rig#config}. */
  protected abstract InstrumentConfig config();

  /** Puts an overflow marker in a reply that holds the measurement; returns others as they are. */
  protected abstract byte[] withOverflow(byte[] reply);

  /** The instrument's "no" to a request that sets it to work, or null for any other request. */
  protected abstract byte[] refusalOf(byte[] request);

  /** Whether the driver reaches the proxy through a serial port. */
  protected boolean overSerial() {
    return false;
  }

  /** Spoils a reply in a way that the protocol can notice. */
  protected byte[] garble(byte[] reply) {
    byte[] garbled = reply.clone();
    for (int i = 0; i < Math.max(1, reply.length - 2); i++) {
      garbled[i] ^= (byte) 0x80;
    }
    return garbled;
  }

  /** Sets the instrument to work, so that its measurement changes with time. */
  protected abstract void work() throws InstrumentException;

  abstract double measure() throws InstrumentException;

  abstract double truth();

  abstract double tolerance();

  /** Connects with a time-out that no test waits for. */
  protected final void connect() throws Exception {
    connect(config());
  }

  private void connect(InstrumentConfig config) throws Exception {
    config.channels().forEach(channel -> rig.host.leaveIdle(config.name(), channel));
    InstrumentConfig served = rig.serve(config);
    proxy = new FaultyProxy(served.address());
    reached = served.at(proxy.address());
    if (overSerial()) {
      serialPort = Socat.bridge(folder.resolve("tty"), proxy.port());
      reached = served.at("serial://" + folder.resolve("tty"));
    }
    instrument = rig.connect(reached);
  }

  /** Sets the instrument to work, then takes it over with a time-out that a test can wait for. */
  final void workImpatiently() throws Exception {
    connect();
    work();
    instrument.close();
    instrument = rig.create(reached.with("timeout", "0.25"));
    persist(instrument::connect);
  }

  /** Tries as the scheduler does, since load alone may pass a short time-out. */
  final void persist(Attempt attempt) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    boolean lost = false;
    while (true) {
      try {
        if (lost) {
          instrument.connect();
        }
        attempt.run();
        return;
      } catch (InstrumentException e) {
        if (System.nanoTime() > deadline) {
          throw e;
        }
        lost |= e.kind() == Kind.LINK_LOST;
      }
    }
  }

  final void assertMeasuresTheTruth() throws Exception {
    persist(() -> assertThat(measure()).isCloseTo(truth(), within(tolerance())));
  }

  protected static void assertFails(Attempt attempt, Kind... kinds) {
    assertThatThrownBy(attempt::run)
        .isInstanceOfSatisfying(
            InstrumentException.class,
            e -> assertThat(e.kind()).as(e.getMessage()).isIn((Object[]) kinds))
        .hasMessageContaining("dut");
  }

  @AfterEach
  final void tearDown() throws Exception {
    rig.close();
    if (serialPort != null) {
      serialPort.close();
    }
    if (proxy != null) {
      proxy.close();
    }
  }

  @Test
  final void joinsSplitReplies() throws Exception {
    connect();
    proxy.splitReplies();
    assertThat(instrument.connect()).isNotBlank();
    work();
    assertThat(measure()).isCloseTo(truth(), within(tolerance()));
  }

  @Test
  final void neverTakesALateReplyForTheNext() throws Exception {
    workImpatiently();
    double before = truth();
    AtomicReference<byte[]> late = new AtomicReference<>();
    proxy.rewriteReplies(
        reply -> {
          if (Arrays.equals(reply, withOverflow(reply))) {
            return reply;
          }
          late.set(reply);
          return new byte[0];
        });
    persist(
        () -> {
          assertFails(this::measure, Kind.LINK_LOST);
          if (late.get() == null) {
            throw new InstrumentException(Kind.LINK_LOST, "timed out before the measurement");
          }
        });
    rig.advance(300);
    assertThat(Math.abs(truth() - before)).isGreaterThan(3 * tolerance());

    // The worst moment: just ahead of the next reply, unless its connection has been closed.
    AtomicBoolean due = new AtomicBoolean(true);
    proxy.rewriteReplies(reply -> due.getAndSet(false) ? join(late.get(), reply) : reply);
    try {
      assertThat(measure()).isCloseTo(truth(), within(tolerance()));
    } catch (InstrumentException e) {
      if (!overSerial()) {
        proxy.heal();
      }
    }
    assertMeasuresTheTruth();
    assertMeasuresTheTruth();
  }

  @Test
  final void reportsAGarbledReplyAndRecovers() throws Exception {
    workImpatiently();
    proxy.rewriteReplies(this::garble);
    assertFails(this::measure, Kind.GARBLED, Kind.LINK_LOST);
    proxy.heal();
    assertMeasuresTheTruth();
  }

  @Test
  final void givesUpOnAnOversizedReplyAndRecovers() throws Exception {
    workImpatiently();
    byte[] flood = new byte[overSerial() ? 20_000 : 5_000_000];
    Arrays.fill(flood, (byte) '7');
    proxy.rewriteReplies(reply -> flood);
    assertFails(this::measure, Kind.GARBLED, Kind.LINK_LOST);
    proxy.heal();
    assertMeasuresTheTruth();
  }

  @Test
  final void neverPassesOnAnOverflowReading() throws Exception {
    connect();
    work();
    proxy.rewriteReplies(this::withOverflow);
    assertFails(this::measure, Kind.GARBLED);
    proxy.heal();
    assertMeasuresTheTruth();
  }

  @Test
  final void reportsARefusalAndKeepsTheLink() throws Exception {
    connect();
    proxy.intercept(this::refusalOf);
    assertFails(this::work, Kind.REFUSED);
    proxy.heal();
    work();
    assertThat(measure()).isCloseTo(truth(), within(tolerance()));
  }

  @Test
  final void findsALinkThatWasLostInMidStep() throws Exception {
    workImpatiently();
    proxy.intercept(request -> new byte[0]);
    if (!overSerial()) {
      proxy.dropConnections();
    }
    assertFails(this::measure, Kind.LINK_LOST);
    assertFails(instrument::connect, Kind.LINK_LOST);
    rig.advance(3);
    double undisturbed = truth();
    proxy.heal();
    persist(instrument::connect);
    assertMeasuresTheTruth();
    assertThat(truth()).as("connecting switches nothing").isEqualTo(undisturbed);
  }

  @Test
  final void tracesBothDirectionsWithoutSecrets() throws Exception {
    connect();
    work();
    assertThat(rig.trace)
        .anyMatch(line -> line.startsWith("dut > "))
        .anyMatch(line -> line.startsWith("dut < "))
        .noneMatch(line -> line.contains("s3cr3t") || line.contains("73 33 63 72 33 74"));
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  /** A call to the instrument. */
  protected interface Attempt {
    void run() throws InstrumentException;
  }
}
