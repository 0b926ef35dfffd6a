package org.cellrig.store.internal.imports;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.DoubleConsumer;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.internal.threads.Background;
import org.jspecify.annotations.Nullable;

/** Reads and checks the next file on another thread, while the study is opened or written. */
final class ReadAhead implements AutoCloseable {
  /** Two files that each filled their share of the heap would not fit in it together. */
  private static final long MOST_ROWS_BESIDE = Runtime.getRuntime().maxMemory() / 2000;

  private final List<Path> files;
  private final ReadOptions options;
  private final DoubleConsumer progress;
  private final double totalBytes;
  private double startedBytes;
  private int started;
  private @Nullable CompletableFuture<CyclerFile> coming;
  private volatile boolean closed;

  ReadAhead(List<Path> files, ReadOptions options, DoubleConsumer progress) {
    this.files = files;
    this.options = options;
    this.progress = progress;
    totalBytes = files.stream().mapToDouble(FileImport::bytes).sum();
    if (!files.isEmpty()) {
      coming = start();
    }
  }

  private CompletableFuture<CyclerFile> start() {
    Path file = files.get(started++);
    double before = startedBytes;
    double bytes = FileImport.bytes(file);
    startedBytes += bytes;
    DoubleConsumer reading =
        part -> {
          if (closed) {
            throw new CancellationException();
          }
          progress.accept((before + bytes * part) / totalBytes);
        };
    return CompletableFuture.supplyAsync(
        () -> CyclerFile.read(file, options, reading),
        work -> Background.thread(work, "Reading ahead").start());
  }

  /** The next file, which the caller closes. */
  CyclerFile next() {
    CompletableFuture<CyclerFile> due = coming == null ? start() : coming;
    coming = null;
    try {
      CyclerFile file = due.join();
      if (started < files.size() && file.summary().rows() <= MOST_ROWS_BESIDE) {
        coming = start();
      }
      return file;
    } catch (CompletionException e) {
      throw Background.failureOf(e);
    }
  }

  @Override
  public void close() {
    closed = true;
    if (coming != null) {
      coming.thenAccept(CyclerFile::close).exceptionally(unwanted -> null).join();
    }
  }
}
