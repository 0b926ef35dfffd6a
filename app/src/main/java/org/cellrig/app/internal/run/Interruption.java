package org.cellrig.app.internal.run;

import java.util.concurrent.CompletableFuture;
import org.cellrig.drivers.link.PortHold;

/** Holds the process back on Ctrl-C or a request to end, until its work has been left safely. */
final class Interruption implements AutoCloseable {
  private final CompletableFuture<Boolean> signalled = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final PortHold ports = new PortHold();
  private final Thread hook = new Thread(this::holdBack, "cellrig-interruption");

  Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Runs this on a signal, or at once if there has been one. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void onSignal(Runnable interrupt) {
    signalled.thenRun(interrupt);
  }

  /** Lets the process end. */
  @Override
  public void close() {
    closed.complete(true);
    ports.release();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The process is already ending, and the hook is running.
    }
  }

  private void holdBack() {
    signalled.complete(true);
    closed.join();
  }
}
