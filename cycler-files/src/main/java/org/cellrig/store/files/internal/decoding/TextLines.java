package org.cellrig.store.files.internal.decoding;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Row;

/** The lines of a text, ended by LF, CRLF or CR. A quoted field may run over several. */
final class TextLines implements Lines {
  static final int BUFFER = 1 << 16;

  /** How far to look for the quote that closes a field with line breaks in it. */
  private static final int QUOTED_CHARS = 4096;

  private final Reader in;
  private final Notes notes;
  private char[] buffer = new char[BUFFER];
  private int start;
  private int limit;
  private long number;
  private boolean begun;

  TextLines(Reader in, Notes notes) {
    this.in = in;
    this.notes = notes;
  }

  /** Opens a stream that supports marks, unless it is of a binary file. */
  static TextLines open(InputStream in, String name, ReadOptions options, Notes notes)
      throws IOException {
    in.mark(4 * BUFFER);
    byte[] head = in.readNBytes(4 * BUFFER);
    in.reset();
    if (head.length == 0) {
      throw notes.error("the file is empty");
    }
    Charset charset = Encodings.of(head, options.encoding(), notes);
    boolean narrow = !charset.name().matches("UTF-(16|32).*");
    Optional<String> binary = BinaryFiles.describe(head, name, narrow);
    if (binary.isPresent()) {
      throw notes.error(binary.get());
    }
    return new TextLines(new InputStreamReader(in, charset), notes);
  }

  @Override
  public Optional<String> nextSheet() {
    Optional<String> sheet = begun ? Optional.empty() : Optional.of("");
    begun = true;
    return sheet;
  }

  @Override
  public boolean next(Row row) throws IOException {
    if (!has(0)) {
      return false;
    }
    if (buffer[start] == '\ufeff') {
      start++;
    }
    long first = ++number;
    int length;
    for (length = plainFrom(0); has(length); length = plainFrom(length + 1)) {
      char c = at(length);
      if (c == '\n' || c == '\r') {
        break;
      }
      if (c == '"' && (length == 0 || ",;\t|".indexOf(at(length - 1)) >= 0)) {
        length = closingQuote(length);
      }
    }
    checkLength(length);
    boolean ended = has(length);
    row.setLine(first, buffer, start, start + length, ended);
    boolean pair = has(length + 1) && buffer[start + length] == '\r' && at(length + 1) == '\n';
    start += length + (ended ? 1 : 0) + (pair ? 1 : 0);
    return true;
  }

  /** Skips to a line break, a quote or the end of the buffer, in a loop with no call in it. */
  private int plainFrom(int offset) {
    char[] chars = buffer;
    int at = start + offset;
    for (int end = limit; at < end; at++) {
      char c = chars[at];
      if (c <= '"' && (c == '\n' || c == '\r' || c == '"')) {
        break;
      }
    }
    return at - start;
  }

  /** Where the field that opens here closes, or the same place if the quote is a stray one. */
  private int closingQuote(int opening) throws IOException {
    int breaks = 0;
    for (int offset = opening + 1; offset < opening + QUOTED_CHARS && has(offset); offset++) {
      if (at(offset) == '\n') {
        breaks++;
      } else if (at(offset) == '"') {
        char after = has(offset + 1) ? at(offset + 1) : '\n';
        if (after != '"') {
          boolean closes = ",;\t|\r\n".indexOf(after) >= 0;
          number += closes ? breaks : 0;
          return closes ? offset : opening;
        }
        offset++;
      }
    }
    return opening;
  }

  private char at(int offset) {
    return buffer[start + offset];
  }

  private boolean has(int offset) throws IOException {
    return start + offset < limit || fill(offset);
  }

  private boolean fill(int offset) throws IOException {
    checkLength(offset - QUOTED_CHARS);
    System.arraycopy(buffer, start, buffer, 0, limit - start);
    limit -= start;
    start = 0;
    while (offset >= limit) {
      if (limit == buffer.length) {
        buffer = Arrays.copyOf(buffer, 2 * limit);
      }
      int count = in.read(buffer, limit, buffer.length - limit);
      if (count < 0) {
        return false;
      }
      limit += count;
    }
    return true;
  }

  private void checkLength(int length) {
    if (length > Limits.LINE_CHARS) {
      throw notes.errorAt(
          number, "the line is longer than the limit of " + Limits.LINE_CHARS + " characters");
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
