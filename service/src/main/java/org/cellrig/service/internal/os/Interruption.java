package org.cellrig.service.internal.os;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.cellrig.drivers.link.PortHold;
import org.slf4j.LoggerFactory;

/**
 * Holds the process back on Ctrl-C or a request to end, until its work has been left safely. On
 * Windows it also keeps the computer awake meanwhile.
 */
public final class Interruption implements AutoCloseable {
  private static final Set<Interruption> OPEN = ConcurrentHashMap.newKeySet();
  private static volatile boolean ending;

  private final CompletableFuture<Boolean> signalled = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final PortHold ports = new PortHold();
  private final Thread hook = new Thread(this::holdBack, "cellrig-interruption");
  private final Runnable restoreConsole;

  public Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
    restoreConsole = Windows.isThis() ? watchWindows(closed) : () -> {};
    OPEN.add(this);
    if (ending) {
      signalled.complete(true);
    }
  }

  /** Signals all work of this process, also any that has yet to begin, and waits for it. */
  public static void leaveAll() {
    ending = true;
    OPEN.forEach(work -> work.signalled.complete(true));
    OPEN.forEach(work -> work.closed.join());
  }

  /** Runs this on a signal, or at once if there has been one. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void onSignal(Runnable interrupt) {
    signalled.thenRun(interrupt);
  }

  /** Lets the process end. */
  @Override
  public void close() {
    restoreConsole.run();
    closed.complete(true);
    OPEN.remove(this);
    ports.release();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The process is already ending, and the hook is running.
    }
  }

  private static Runnable watchWindows(CompletableFuture<Boolean> closed) {
    try {
      return WindowsWatch.start(closed);
    } catch (LinkageError e) {
      LoggerFactory.getLogger(Interruption.class)
          .warn(
              "the computer may go to sleep, and only Ctrl-C will turn the outputs off, because"
                  + " Windows cannot be called: {}",
              e.getMessage());
      return () -> {};
    }
  }

  private void holdBack() {
    signalled.complete(true);
    closed.join();
  }
}
