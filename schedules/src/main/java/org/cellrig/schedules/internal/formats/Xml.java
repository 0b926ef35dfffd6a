package org.cellrig.schedules.internal.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * XML as the makers' editors lay it out: an element a line, two spaces a level, and CR LF. It is
 * plain ASCII, and so right under whichever encoding the file declares.
 */
final class Xml {
  private final StringBuilder text = new StringBuilder();
  private final Deque<String> open = new ArrayDeque<>();

  Xml line(String markup) {
    text.append("  ".repeat(open.size())).append(markup).append("\r\n");
    return this;
  }

  /** Opens an element. Attributes may follow its name. */
  Xml open(String tag) {
    line("<" + tag + ">");
    open.push(tag.split(" ", 2)[0]);
    return this;
  }

  Xml close() {
    return line("</" + open.pop() + ">");
  }

  Xml element(String name, String content) {
    return line("<" + name + ">" + escape(content) + "</" + name + ">");
  }

  byte[] bytes(boolean lastLineEnd) {
    return (lastLineEnd ? text.toString() : text.toString().stripTrailing()).getBytes(US_ASCII);
  }

  /** Text that stays text in an element or an attribute. What XML cannot hold becomes a space. */
  static String escape(String content) {
    StringBuilder escaped = new StringBuilder();
    content
        .codePoints()
        .forEach(
            point -> {
              if (point < ' '
                  || (point >= 0xD800 && point <= 0xDFFF)
                  || point == 0xFFFE
                  || point == 0xFFFF) {
                escaped.append(' ');
              } else {
                escaped.append(
                    switch (point) {
                      case '&' -> "&amp;";
                      case '<' -> "&lt;";
                      case '>' -> "&gt;";
                      case '"' -> "&quot;";
                      default -> point > '~' ? "&#" + point + ";" : Character.toString(point);
                    });
              }
            });
    return escaped.toString();
  }
}
