package org.cellrig.drivers.internal.wire;

import java.util.List;
import java.util.function.Supplier;

/** Decides what becomes of each request on a {@link MemoryNetwork}, and of its reply. */
@FunctionalInterface
public interface Cable {
  /** The delay of a reply on a sound cable. */
  double LATENCY_S = 0.002;

  Cable SOUND = (address, request, instrument) -> List.of(Arrival.prompt(instrument.get()));

  /**
   * Carries one write of the host.
   *
   * @param instrument carries the request out and gives its reply; not calling it loses the request
   * @return what reaches the host: nothing, the reply, several copies of it, or anything else
   */
  List<Arrival> carry(String address, byte[] request, Supplier<byte[]> instrument);

  /** Bytes that reach the host so long after its request. They overtake any that are due later. */
  @SuppressWarnings("ArrayRecordComponent")
  record Arrival(byte[] bytes, double afterS) {
    public static Arrival prompt(byte[] bytes) {
      return new Arrival(bytes, LATENCY_S);
    }
  }
}
