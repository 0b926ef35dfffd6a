package org.cellrig.store.files.internal.readings;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An array of doubles of any length in bounded memory. Pages that do not fit go to a temporary
 * file, which is deleted however the program ends. What was never set is 0.
 */
public final class Column implements AutoCloseable {
  private static final int SHIFT = 13;
  private static final int PAGE = 1 << SHIFT;
  private static final int PAGE_BYTES = PAGE * Double.BYTES;

  /** A column may take a 64th of the heap, and a file has at most 20 columns. */
  private static final int SLOTS =
      (int)
          Long.highestOneBit(
              Math.max(4, Math.min(1024, Runtime.getRuntime().maxMemory() / 64 / PAGE_BYTES)));

  private final double[][] pages;
  private final int[] held;
  private final boolean[] changed;
  private final int mask;
  private @Nullable Spill spill;

  /** The temporary folder failed, which says nothing about the file that is being read. */
  public static final class SpillException extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    SpillException(IOException cause) {
      super(cause);
    }
  }

  private record Spill(FileChannel file, ByteBuffer bytes) {}

  public Column() {
    this(SLOTS);
  }

  /** Keeps this many pages in memory: a power of two. */
  public Column(int slots) {
    pages = new double[slots][];
    held = new int[slots];
    changed = new boolean[slots];
    mask = slots - 1;
    Arrays.fill(held, -1);
  }

  public double get(int index) {
    return pages[slot(index)][index & (PAGE - 1)];
  }

  public void set(int index, double value) {
    int slot = slot(index);
    pages[slot][index & (PAGE - 1)] = value;
    changed[slot] = true;
  }

  private int slot(int index) {
    int page = index >>> SHIFT;
    int slot = page & mask;
    if (held[slot] != page) {
      swap(slot, page);
    }
    return slot;
  }

  private void swap(int slot, int page) {
    if (held[slot] < 0) {
      pages[slot] = new double[PAGE];
    } else {
      try {
        exchange(slot, page);
      } catch (IOException e) {
        String folder = System.getProperty("java.io.tmpdir");
        throw new SpillException(
            new IOException(folder + ": cannot keep a long file's readings: " + e.getMessage(), e));
      }
    }
    held[slot] = page;
    changed[slot] = false;
  }

  private void exchange(int slot, int page) throws IOException {
    if (spill == null) {
      spill =
          new Spill(
              FileChannel.open(
                  Files.createTempFile("cellrig", ".tmp"),
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE),
              ByteBuffer.allocateDirect(PAGE_BYTES).order(ByteOrder.nativeOrder()));
    }
    ByteBuffer bytes = spill.bytes();
    if (changed[slot]) {
      bytes.clear().asDoubleBuffer().put(pages[slot]);
      while (bytes.hasRemaining()) {
        spill.file().write(bytes, (long) held[slot] * PAGE_BYTES + bytes.position());
      }
    }
    bytes.clear();
    while (bytes.hasRemaining()) {
      if (spill.file().read(bytes, (long) page * PAGE_BYTES + bytes.position()) < 0) {
        Arrays.fill(pages[slot], 0);
        return;
      }
    }
    bytes.flip().asDoubleBuffer().get(pages[slot]);
  }

  @Override
  public void close() {
    try {
      if (spill != null) {
        spill.file().close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
