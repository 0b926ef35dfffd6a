package org.cellrig.schedules.internal.formats;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * A file to be saved.
 *
 * @param name safe as a file's name on Windows, Linux and macOS
 * @param notes what was assumed, and each way in which it differs from its protocol
 */
public record ScheduleFile(String name, ByteBuffer content, List<String> notes) {
  ScheduleFile(String name, byte[] content, List<String> notes) {
    this(name, ByteBuffer.wrap(content).asReadOnlyBuffer(), List.copyOf(notes));
  }

  public byte[] bytes() {
    byte[] bytes = new byte[content.remaining()];
    content.duplicate().get(bytes);
    return bytes;
  }
}
