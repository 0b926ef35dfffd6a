package org.cellrig.drivers.link;

import java.net.ProtocolException;

/** Finds where a reply ends. */
@FunctionalInterface
public interface Framing {
  /** A line that ends in CR, LF or both, in either order. */
  Framing LINE =
      (bytes, size) -> {
        for (int i = 1; i < size; i++) {
          if (endsLine(bytes[i]) && !endsLine(bytes[i - 1])) {
            return i + 1;
          }
        }
        return 0;
      };

  /**
   * Looks at the first {@code size} bytes received.
   *
   * @return the length of the first reply, or 0 while it is incomplete
   * @throws ProtocolException if they cannot be the start of a reply
   */
  int length(byte[] bytes, int size) throws ProtocolException;

  private static boolean endsLine(byte b) {
    return b == '\r' || b == '\n';
  }
}
