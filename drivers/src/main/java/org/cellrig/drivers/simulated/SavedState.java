package org.cellrig.drivers.simulated;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/** Exact state as one line of text: a tag that names the layout, then Base64 with a checksum. */
final class SavedState {
  private static final int MAX_BYTES = 320;

  private SavedState() {}

  static String write(String tag, Consumer<ByteBuffer> writer) {
    ByteBuffer out = ByteBuffer.allocate(MAX_BYTES);
    writer.accept(out);
    out.putInt(checksum(tag, out.array(), out.position()));
    byte[] bytes = Arrays.copyOf(out.array(), out.position());
    return tag + ":" + Base64.getEncoder().withoutPadding().encodeToString(bytes);
  }

  static ByteBuffer read(String tag, String saved) {
    String problem = "the simulated bench's saved state is damaged, or is from another version";
    if (!saved.startsWith(tag + ":")) {
      throw new IllegalArgumentException(problem);
    }
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(saved.substring(tag.length() + 1));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(problem, e);
    }
    int length = bytes.length - Integer.BYTES;
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (length < 0 || in.getInt(length) != checksum(tag, bytes, length)) {
      throw new IllegalArgumentException(problem);
    }
    return in;
  }

  private static int checksum(String tag, byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(tag.getBytes(StandardCharsets.US_ASCII));
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
