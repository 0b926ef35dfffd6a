package org.cellrig.service.internal.programs;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;

/** Reads a program's standard error, so that it never blocks on it, and keeps the last lines. */
final class ErrorTail {
  private static final int LINES = 12;
  private static final int LINE_BYTES = 300;
  private static final long LAST_WORDS_MS = 500;

  private final Deque<String> lines = new ArrayDeque<>();
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final Thread reader;

  ErrorTail(InputStream errors) {
    reader = new Thread(() -> drain(errors), "estimator-errors");
    reader.setDaemon(true);
    reader.start();
  }

  private void drain(InputStream errors) {
    byte[] buffer = new byte[8192];
    try (errors) {
      for (int count = errors.read(buffer); count >= 0; count = errors.read(buffer)) {
        add(buffer, count);
      }
    } catch (IOException closed) {
      // Ending the program closes the stream, and what was read by then is all there is.
    }
  }

  private synchronized void add(byte[] bytes, int count) {
    for (int k = 0; k < count; k++) {
      if (bytes[k] == '\n') {
        endLine();
      } else if (line.size() < LINE_BYTES) {
        line.write(bytes[k]);
      }
    }
  }

  private synchronized void endLine() {
    String text = printable(line.toString(StandardCharsets.UTF_8)).stripTrailing();
    line.reset();
    if (!text.isEmpty()) {
      lines.add(text);
    }
    if (lines.size() > LINES) {
      lines.remove();
    }
  }

  /** Text from a program, without what a terminal would act on. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  /** The last lines of a program that has ended. */
  String lastLines() {
    try {
      reader.join(LAST_WORDS_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (this) {
      endLine();
      return String.join("\n", lines);
    }
  }
}
