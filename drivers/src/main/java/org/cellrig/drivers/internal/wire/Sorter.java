package org.cellrig.drivers.internal.wire;

/** Tells the answer to a request from whatever else arrives. */
@FunctionalInterface
public interface Sorter {
  /** Whether to stop waiting at this reply. */
  boolean takes(byte[] reply);

  /** Is shown a whole reply that was already there before the request went out. */
  default void unasked(byte[] reply) {}

  /** Whether the exchange carries a password, and so is neither traced nor quoted. */
  default boolean secret() {
    return false;
  }
}
