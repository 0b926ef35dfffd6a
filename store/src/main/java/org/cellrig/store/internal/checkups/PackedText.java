package org.cellrig.store.internal.checkups;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** Cached findings as zlib data. As text they can take as much room as their samples. */
final class PackedText {
  private PackedText() {}

  static byte[] pack(String json) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(json.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  /** Also takes the plain JSON of format 1. */
  static String unpack(byte[] stored) throws SQLException {
    if (stored.length > 0 && stored[0] == '{') {
      return new String(stored, StandardCharsets.UTF_8);
    }
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stored))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new SQLException("a checkup's cached analysis is damaged", e);
    }
  }
}
