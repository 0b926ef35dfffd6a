package org.cellrig.scheduler.internal.lanes;

import java.util.Map;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** An instrument's connection: opened when first needed, and again with back-off once lost. */
public final class Link {
  private static final double FIRST_RETRY_S = 0.5;

  /** Short, because a cell may be carrying current until the link is back. */
  private static final double LONGEST_RETRY_S = 10;

  private static final int BAD_REPLIES_TO_RECONNECT = 8;

  private static final String KEY = "identity/";

  /** How the instrument at an address has identified itself. */
  private record Identity(String address, String identity) {}

  private final InstrumentConfig config;
  private final String name;
  private final Instrument instrument;
  private final BenchClock clock;
  private boolean up;
  private int connections;
  private int badReplies;
  private double backOffS = FIRST_RETRY_S;
  private double retryAtS = Double.NEGATIVE_INFINITY;
  private String problem = "";
  private volatile @Nullable String identity;
  private volatile Entry.@Nullable StateSaved saved;
  private boolean replaced;

  public Link(InstrumentConfig config, Instrument instrument, BenchClock clock) {
    this.config = config;
    name = config.name();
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

  public InstrumentConfig config() {
    return config;
  }

  /** How the instrument identifies itself, if that is known yet. Any thread may ask. */
  public @Nullable String identity() {
    return identity;
  }

  /** Whether another instrument now answers at its address. Nothing is sent to that one. */
  public boolean replaced() {
    return replaced;
  }

  /**
   * Says which instrument to accept at the next connection; null accepts any, and tries at once.
   */
  public void expect(@Nullable String known) {
    identity = known;
    retryAtS = known == null ? Double.NEGATIVE_INFINITY : retryAtS;
    saved =
        known == null || config.simulated() || config.followed()
            ? null
            : new Entry.StateSaved(
                KEY + name, StateJson.write(new Identity(config.address(), known)));
  }

  /** The instrument that a campaign last found at this address, from its saved states. */
  public @Nullable String identityIn(Map<String, String> states) {
    String state = states.get(KEY + name);
    Identity was = state == null ? null : StateJson.read(state, Identity.class);
    return was != null && was.address().equals(config.address()) ? was.identity() : null;
  }

  /** What to tell a person who must decide about a changed identity. */
  public String anotherInstrument(String was, String found) {
    return name
        + " at "
        + config.address()
        + " is another instrument: it was '"
        + was
        + "', and is now '"
        + found
        + "'. If that is meant, see that the old one is off, and start the run again with --accept-changes.";
  }

  void save(Map<String, Entry> latest) {
    Entry.StateSaved state = saved;
    if (state != null) {
      latest.put(state.key(), state);
    }
  }

  /** Connects if need be, but no sooner than the back-off allows. */
  public void ensure(Outbox outbox) throws InstrumentException {
    if (up) {
      return;
    }
    if (clock.nowS() < retryAtS) {
      throw new InstrumentException(InstrumentException.Kind.LINK_LOST, problem);
    }
    String found = attempt(instrument::connect);
    replaced = identity != null && !found.equals(identity) && !config.followed();
    if (replaced) {
      instrument.close();
      throw noted(
          new InstrumentException(
              InstrumentException.Kind.LINK_LOST,
              anotherInstrument(String.valueOf(identity), found)));
    }
    expect(found);
    up = true;
    badReplies = 0;
    outbox.info((++connections == 1 ? "Connected to " : "Reconnected to ") + name + ": " + found);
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
