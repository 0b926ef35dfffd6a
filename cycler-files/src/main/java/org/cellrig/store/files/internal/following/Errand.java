package org.cellrig.store.files.internal.following;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.store.files.internal.readings.Notes;
import org.jspecify.annotations.Nullable;

/** One piece of work at a time on the folder's thread, for which a caller waits only so long. */
final class Errand<T> {
  private final ExecutorService reader;
  private final Path folder;
  private final double timeoutS;
  private @Nullable Future<T> pending;
  private long sentNanos;

  Errand(ExecutorService reader, Path folder, double timeoutS) {
    this.reader = reader;
    this.folder = folder;
    this.timeoutS = timeoutS;
  }

  /**
   * Starts the work, unless earlier work is still under way, and gives whichever's result.
   *
   * @param patienceS how long after the work was started to stop waiting for it
   * @return empty if it is not done yet
   * @throws InstrumentException if it failed, or has taken longer than the time-out
   */
  Optional<T> await(Callable<T> work, double patienceS) throws InstrumentException {
    if (pending == null) {
      pending = reader.submit(work);
      sentNanos = System.nanoTime();
    }
    try {
      T result =
          pending.get(
              (long) (1e9 * Math.min(patienceS, timeoutS)) - (System.nanoTime() - sentNanos),
              TimeUnit.NANOSECONDS);
      pending = null;
      return Optional.of(result);
    } catch (TimeoutException e) {
      if (System.nanoTime() - sentNanos < 1e9 * timeoutS) {
        return Optional.empty();
      }
      throw new InstrumentException(
          InstrumentException.Kind.REFUSED,
          folder
              + ": no answer within "
              + Notes.number(timeoutS)
              + " s. Check the network share, or raise 'timeout' for very large files");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InstrumentException(
          InstrumentException.Kind.LINK_LOST, folder + ": interrupted", e);
    } catch (ExecutionException e) {
      pending = null;
      throw e.getCause() instanceof InstrumentException known
          ? known
          : new InstrumentException(
              InstrumentException.Kind.REFUSED, folder + ": " + e.getCause(), e);
    }
  }
}
