package org.cellrig.store.export;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;

/** The texts beside this class, with each {@code @NAME@} filled in. */
final class Templates {
  private Templates() {}

  static String fill(String resource, Map<String, String> values) throws IOException {
    try (InputStream in = Objects.requireNonNull(Templates.class.getResourceAsStream(resource))) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      for (Map.Entry<String, String> value : values.entrySet()) {
        text = text.replace("@" + value.getKey() + "@", value.getValue());
      }
      return text;
    }
  }
}
