package org.cellrig.drivers.link;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps serial ports usable while the process is ending, so that outputs can be turned off. */
public final class PortHold {
  private static final Set<PortHold> HOLDS = ConcurrentHashMap.newKeySet();

  private final CompletableFuture<Boolean> released = new CompletableFuture<>();

  public PortHold() {
    HOLDS.add(this);
  }

  /** Lets the ports be closed. */
  public void release() {
    released.complete(true);
    HOLDS.remove(this);
  }

  static void awaitNone() {
    HOLDS.forEach(hold -> hold.released.join());
  }
}
