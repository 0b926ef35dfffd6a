package org.cellrig.store.files.internal.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.cellrig.store.files.internal.decoding.InputFile;

/** Records of one size, one after another, in a stretch of a file. */
final class RecordStream {
  private final InputStream in;
  private final ByteBuffer record;
  private long left;

  /** As many whole records as there are in so many bytes, or before the end of the file. */
  RecordStream(InputFile file, long offset, long bytes, int recordSize) {
    in = file.stream(offset);
    left = Math.min(bytes, file.size() - offset) / recordSize;
    record = ByteBuffer.allocate(left > 0 ? recordSize : 0).order(ByteOrder.LITTLE_ENDIAN);
  }

  boolean next() throws IOException {
    return left-- > 0 && in.readNBytes(record.array(), 0, record.capacity()) == record.capacity();
  }

  ByteBuffer record() {
    return record;
  }
}
