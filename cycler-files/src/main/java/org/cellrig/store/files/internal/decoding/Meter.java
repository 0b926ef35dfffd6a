package org.cellrig.store.files.internal.decoding;

import java.io.InputStream;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.apache.commons.io.input.ProxyInputStream;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;

/** Counts the bytes that pass, for a progress bar or a limit. */
final class Meter extends ProxyInputStream {
  private final LongConsumer watcher;
  private long count;

  private Meter(InputStream in, LongConsumer watcher) {
    super(in);
    this.watcher = watcher;
  }

  static Meter reporting(InputStream in, long size, DoubleConsumer progress) {
    return new Meter(in, count -> progress.accept(count / Math.max(1.0, (double) size)));
  }

  static Meter counting(InputStream in) {
    return new Meter(in, count -> {});
  }

  /** Stops a stream that unpacks to far more than any measurement would. */
  static Meter unpacking(InputStream in, LongSupplier packedBytes, Notes notes) {
    return new Meter(in, count -> checkUnpacked(count, packedBytes.getAsLong(), notes));
  }

  static void checkUnpacked(long unpackedBytes, long packedBytes, Notes notes) {
    if (unpackedBytes > Limits.UNPACKED_BYTES) {
      throw notes.error(
          "it unpacks to more than the limit of "
              + Limits.UNPACKED_BYTES / 1_000_000_000
              + " GB. If it does hold measurements, unpack it");
    }
    if (unpackedBytes > Limits.UNPACKED_FREE_BYTES + Limits.UNPACKED_RATIO * packedBytes) {
      throw notes.error(
          "it unpacks to more than the limit of "
              + Limits.UNPACKED_RATIO
              + " times its size. If it does hold measurements, unpack it or save it as CSV");
    }
  }

  long count() {
    return count;
  }

  @Override
  protected void afterRead(int bytes) {
    if (bytes > 0) {
      count += bytes;
      watcher.accept(count);
    }
  }
}
