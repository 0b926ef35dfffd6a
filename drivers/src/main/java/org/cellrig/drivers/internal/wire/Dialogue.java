package org.cellrig.drivers.internal.wire;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.link.Framing;
import org.cellrig.drivers.link.Link;
import org.cellrig.drivers.link.WireText;
import org.jspecify.annotations.Nullable;

/**
 * Keeps replies with their requests, in a protocol whose replies bear no request's number.
 *
 * <p>An instrument answers in order. So a reply is the right one if it has the right form and has
 * never been seen before. One that has been seen may be a copy, with the true answer still on its
 * way: it stays in doubt until a reply of another form has come, for which {@link #confirm} asks.
 * If a different answer turns up first, the call fails as garbled.
 */
public final class Dialogue {
  /** A copy of a reply is known as one for this many different replies. */
  private static final int REMEMBERED = 1024;

  private final Link link;
  private final Medium medium;
  private final Framing framing;
  private final Marker marker;
  private final double gapS;
  private final Set<Integer> seen = new LinkedHashSet<>();
  private @Nullable Doubt doubt;
  private boolean disordered;
  private boolean inStep;
  private boolean repeated;
  private long sentNanos;
  private long quietUntilNanos;

  /** A harmless request, whose reply has a form that no other reply has. */
  public interface Marker {
    byte[] request() throws InstrumentException;

    boolean isAnswer(byte[] reply);

    default boolean secret() {
      return false;
    }

    /** A framing that finds the answer behind noise, where the usual one cannot. */
    default Framing framing(Framing usual) {
      return usual;
    }
  }

  /** The replies that could answer a request. Forms of different names have none in common. */
  public record Form(String name, Predicate<byte[]> fits) {}

  /** Begins out of step. The gap is the silence that the instrument needs after each reply. */
  public Dialogue(Link link, Medium medium, Framing framing, Marker marker, double gapS) {
    this.link = link;
    this.medium = medium;
    this.framing = framing;
    this.marker = marker;
    this.gapS = gapS;
    sentNanos = medium.nanoTime();
    quietUntilNanos = sentNanos;
  }

  /** Leaves behind all that is still on its way, and gives the marker's answer. */
  public byte[] synchronize() throws InstrumentException {
    doubt = null;
    return mark();
  }

  /** Sends a request once, and gives a reply of that form. It may be in doubt. */
  public byte[] ask(byte[] request, Form form, String what) throws InstrumentException {
    if (!inStep) {
      synchronize();
    }
    awaitTurn();
    sentNanos = medium.nanoTime();
    // What is new and yet does not fit is a damaged answer, and no other will follow it.
    Predicate<byte[]> ends =
        reply ->
            form.fits().test(reply)
                || !(seen.contains(content(reply).hashCode()) || marker.isAnswer(reply));
    byte[] reply = exchange(request, framing, ends, false);
    if (!form.fits().test(reply)) {
      throw link.garbled("the reply to " + what + " makes no sense: " + WireText.excerpt(reply));
    }
    repeated = !remember(reply);
    if (doubt != null && doubt.form().name().equals(form.name())) {
      doubt =
          new Doubt(form, content(reply), doubt.mixed() || !content(reply).equals(doubt.reply()));
    } else {
      doubt = repeated ? new Doubt(form, content(reply), false) : null;
    }
    inStep = true;
    return reply;
  }

  /** Makes sure that each reply so far answered its own request. Sends only if there is doubt. */
  public void confirm() throws InstrumentException {
    if (doubt != null) {
      mark();
    }
  }

  /** Reports a reply that makes no sense. It may be another's, so the next call synchronizes. */
  public InstrumentException garbled(String what) {
    inStep = false;
    return link.garbled(what);
  }

  /** Whether the last reply was, byte for byte, an earlier one. */
  public boolean repeated() {
    return repeated;
  }

  /** When the last request went out. A command acts then, however late its reply comes. */
  public long sentNanos() {
    return sentNanos;
  }

  /** Lengthens the silence before the next request. */
  public void keepQuiet(double seconds) {
    quietUntilNanos = medium.nanoTime() + (long) (seconds * 1e9);
  }

  private byte[] mark() throws InstrumentException {
    awaitTurn();
    byte[] reply =
        exchange(marker.request(), marker.framing(framing), marker::isAnswer, marker.secret());
    doubt = null;
    inStep = true;
    return reply;
  }

  private void awaitTurn() throws InstrumentException {
    long waitMs = (quietUntilNanos - medium.nanoTime()) / 1_000_000;
    if (waitMs > 0) {
      link.pause(waitMs);
    }
  }

  private byte[] exchange(byte[] request, Framing frames, Predicate<byte[]> ends, boolean secret)
      throws InstrumentException {
    inStep = false;
    disordered = false;
    Sorter sorter =
        new Sorter() {
          @Override
          public boolean takes(byte[] reply) {
            boolean taken = ends.test(reply);
            if (!taken) {
              unasked(reply);
            }
            return taken;
          }

          @Override
          public void unasked(byte[] reply) {
            if (doubt != null && doubt.form().fits().test(reply)) {
              disordered |= doubt.mixed() || !content(reply).equals(doubt.reply());
              doubt = null;
            }
          }

          @Override
          public boolean secret() {
            return secret;
          }
        };
    byte[] reply = link.exchange(request, frames, sorter);
    keepQuiet(gapS);
    if (disordered) {
      throw link.garbled("a reply came twice, so that the last answers cannot be trusted");
    }
    return reply;
  }

  /** A line end may come with its own reply or ahead of the next, and so is no part of either. */
  private static String content(byte[] reply) {
    return new String(reply, StandardCharsets.ISO_8859_1).strip();
  }

  /** Says whether it is new. */
  private boolean remember(byte[] reply) {
    Integer hash = content(reply).hashCode();
    boolean known = seen.remove(hash);
    seen.add(hash);
    if (seen.size() > REMEMBERED) {
      seen.remove(seen.iterator().next());
    }
    return !known;
  }

  /**
   * A run of replies of one form that began with a possible copy, so that each may be one behind.
   *
   * @param reply the last of them
   * @param mixed whether they differ, so that being one behind would matter
   */
  private record Doubt(Form form, String reply, boolean mixed) {}
}
