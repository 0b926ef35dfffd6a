package org.cellrig.scheduler;

import org.cellrig.store.Entry;

/**
 * Work that trails the database behind a cursor, on a thread of its own: live estimates, refits,
 * telemetry. Control never waits for it, and its failure never reaches control.
 */
public interface Follower {
  /** Says that more has been committed. Returns at once. */
  void wake();

  /** Takes an alarm that was raised while the database cannot be written. Returns at once. */
  default void unstored(Entry.Event alarm) {}

  /**
   * Ends its work and its thread.
   *
   * @param catchUp whether to work through what is committed first; otherwise it leaves within a
   *     second or two, and goes on from its cursor in the next run
   */
  void finish(boolean catchUp);
}
