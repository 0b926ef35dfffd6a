package org.cellrig.store.internal.threads;

import java.util.concurrent.CompletionException;

/** What the threads of an import have in common. */
public final class Background {
  private Background() {}

  /** A thread that does not keep the program from ending. */
  public static Thread thread(Runnable work, String name) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  /** What the work threw, for the caller to throw. An error is thrown from here. */
  public static RuntimeException failureOf(CompletionException wrapped) {
    if (wrapped.getCause() instanceof Error error) {
      throw error;
    }
    return wrapped.getCause() instanceof RuntimeException failure ? failure : wrapped;
  }
}
