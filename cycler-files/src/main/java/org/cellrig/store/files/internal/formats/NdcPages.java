package org.cellrig.store.files.internal.formats;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import org.cellrig.store.files.internal.decoding.Archive;
import org.cellrig.store.files.internal.readings.Notes;

/** The records of an .ndc, a member of an .ndax: pages of slots, each page with a checksum. */
final class NdcPages implements Closeable {
  private static final int MAP = 4;
  private static final int CRC_BYTES = 4;

  private final InputStream in;
  private final String name;
  private final Notes notes;
  private final ByteBuffer page;
  private final int firstSlot;
  private final int recordSize;
  private final int slots;
  private int slot;
  private long pages;
  private boolean ended;
  private boolean damaged;

  NdcPages(Archive archive, String name, int version, int recordSize, Notes notes)
      throws IOException {
    this.name = name;
    this.notes = notes;
    this.recordSize = recordSize;
    page = ByteBuffer.allocate(pageSize(version)).order(ByteOrder.LITTLE_ENDIAN);
    firstSlot = firstSlot(version);
    slots = (page.capacity() - firstSlot - CRC_BYTES) / recordSize;
    slot = slots;
    in = archive.open(name);
    if (in.readNBytes(page.capacity()).length < page.capacity()) {
      stop();
    }
  }

  static int pageSize(int version) {
    return version == 2 ? 512 : 4096;
  }

  static int firstSlot(int version) {
    return version == 2 ? 5 : 132;
  }

  /** Moves to the next slot that the page's bit map has in use. Its count of them can be off. */
  boolean next() throws IOException {
    while (!ended) {
      if (++slot >= slots) {
        turnPage();
      } else if ((page.get(MAP + slot / 8) >> (slot % 8) & 1) != 0) {
        page.position(firstSlot + slot * recordSize);
        return true;
      }
    }
    return false;
  }

  private void turnPage() throws IOException {
    int count = in.readNBytes(page.array(), 0, page.capacity());
    int end = page.capacity() - CRC_BYTES;
    CRC32 check = new CRC32();
    check.update(page.array(), 0, end);
    pages++;
    slot = -1;
    ended = count == 0;
    if (!ended && (count < page.capacity() || (int) check.getValue() != page.getInt(end))) {
      stop();
    }
  }

  private void stop() {
    ended = true;
    damaged = true;
    notes.warn(
        Notes.quote(name)
            + " in the file is damaged or cut short at its page "
            + (pages + 1)
            + "; only what comes before was read");
  }

  /** The page, positioned at the record. */
  ByteBuffer record() {
    return page;
  }

  /** The record's slot, counted from 1 through all pages. */
  long position() {
    return (pages - 1) * slots + slot + 1;
  }

  /** Whether the records ended at a bad page, so that some are missing. */
  boolean isDamaged() {
    return damaged;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
