package org.cellrig.store.files.internal.decoding;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.cellrig.store.files.internal.readings.Notes;
import org.jspecify.annotations.Nullable;

/** Works out how a text is encoded from its first bytes. */
final class Encodings {
  /** Software writes its country's code page, which shows in its word for voltage or noon. */
  private static final List<Map.Entry<String, String>> WORDS_BY_CODE_PAGE =
      List.of(
          Map.entry("GB18030", "电压|[上下]午 ?\\d"),
          Map.entry("windows-31j", "電圧|午[前後] ?\\d"),
          Map.entry("x-windows-949", "전압|오[전후] ?\\d"),
          Map.entry("Big5", "電壓|[上下]午 ?\\d"),
          Map.entry("windows-1251", "апряжение"));

  private Encodings() {}

  /** A byte order mark decides; then the person; then what the bytes allow. */
  static Charset of(byte[] head, @Nullable String stated, Notes notes) {
    String start = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    if (start.equals("\u00ff\u00fe\0\0") || start.equals("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\u00ff\u00fe") || start.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16;
    }
    if (start.startsWith("\u00ef\u00bb\u00bf")) {
      return StandardCharsets.UTF_8;
    }
    if (stated != null) {
      try {
        return Charset.forName(stated);
      } catch (IllegalArgumentException e) {
        throw notes.error(
            "--encoding " + Notes.quote(stated) + " is unknown. Try windows-1252, UTF-8 or GBK");
      }
    }
    if (isWide(head, 1)) {
      return StandardCharsets.UTF_16LE;
    }
    if (isWide(head, 0)) {
      return StandardCharsets.UTF_16BE;
    }
    if (isUtf8(head)) {
      return StandardCharsets.UTF_8;
    }
    for (Map.Entry<String, String> page : WORDS_BY_CODE_PAGE) {
      if (Charset.isSupported(page.getKey())
          && Pattern.compile(page.getValue())
              .matcher(new String(head, Charset.forName(page.getKey())))
              .find()) {
        return Charset.forName(page.getKey());
      }
    }
    return Charset.forName("windows-1252");
  }

  /** Whether a text takes two or four bytes for each character. */
  static boolean isWide(byte[] head) {
    String start = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    return start.matches("(?s)(\u00ff\u00fe|(\0\0)?\u00fe\u00ff).*")
        || isWide(head, 0)
        || isWide(head, 1);
  }

  /** UTF-16 without a mark: nearly every character is a zero byte beside a printable one. */
  private static boolean isWide(byte[] head, int zeroAt) {
    int pairs = Math.min(head.length, 4096) / 2;
    int fitting = 0;
    for (int pair = 0; pair < pairs; pair++) {
      fitting += head[2 * pair + zeroAt] == 0 && head[2 * pair + 1 - zeroAt] >= '\t' ? 1 : 0;
    }
    return fitting > 0.8 * pairs;
  }

  private static boolean isUtf8(byte[] head) {
    return !StandardCharsets.UTF_8
        .newDecoder()
        .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), false)
        .isError();
  }
}
