package org.cellrig.scheduler.internal.lanes;

import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;

/** An instrument's connection: opened when first needed, and again with back-off once lost. */
public final class Link {
  private static final double FIRST_RETRY_S = 0.5;

  /** Short, because a cell may be carrying current until the link is back. */
  private static final double LONGEST_RETRY_S = 10;

  private static final int BAD_REPLIES_TO_RECONNECT = 8;

  private final String name;
  private final Instrument instrument;
  private final BenchClock clock;
  private boolean up;
  private int connections;
  private int badReplies;
  private double backOffS = FIRST_RETRY_S;
  private double retryAtS;
  private String problem = "";

  public Link(String name, Instrument instrument, BenchClock clock) {
    this.name = name;
    this.instrument = instrument;
    this.clock = clock;
  }

  /** One exchange with an instrument. */
  public interface Exchange<T> {
    T run() throws InstrumentException;
  }

  /** An exchange that has no result. */
  public interface Order {
    void run() throws InstrumentException;
  }

  public Instrument instrument() {
    return instrument;
  }

  public boolean up() {
    return up;
  }

  /** Rises with each new connection, after which nothing is known of the instrument's state. */
  public int connections() {
    return connections;
  }

  /** Connects if need be, but no sooner than the back-off allows. */
  public void ensure(Outbox outbox) throws InstrumentException {
    if (up) {
      return;
    }
    if (clock.nowS() < retryAtS) {
      throw new InstrumentException(InstrumentException.Kind.LINK_LOST, problem);
    }
    String identity = attempt(instrument::connect);
    up = true;
    badReplies = 0;
    outbox.info(
        (++connections == 1 ? "Connected to " : "Reconnected to ") + name + ": " + identity);
  }

  public <T> T ask(Exchange<T> exchange) throws InstrumentException {
    T result = attempt(exchange);
    badReplies = 0;
    backOffS = FIRST_RETRY_S;
    return result;
  }

  public void order(Order order) throws InstrumentException {
    ask(
        () -> {
          order.run();
          return true;
        });
  }

  private <T> T attempt(Exchange<T> exchange) throws InstrumentException {
    try {
      return exchange.run();
    } catch (InstrumentException e) {
      throw noted(e);
    } catch (RuntimeException | LinkageError e) {
      // A fault in a driver must end in a hold, like any other failure to talk.
      throw noted(
          new InstrumentException(
              InstrumentException.Kind.LINK_LOST, name + ": its driver failed: " + e, e));
    }
  }

  private InstrumentException noted(InstrumentException failure) {
    boolean garbled = failure.kind() == InstrumentException.Kind.GARBLED;
    if (!up
        || failure.kind() == InstrumentException.Kind.LINK_LOST
        || (garbled && ++badReplies >= BAD_REPLIES_TO_RECONNECT)) {
      up = false;
      problem = String.valueOf(failure.getMessage());
      retryAtS = clock.nowS() + backOffS;
      backOffS = Math.min(2 * backOffS, LONGEST_RETRY_S);
    }
    return failure;
  }
}
