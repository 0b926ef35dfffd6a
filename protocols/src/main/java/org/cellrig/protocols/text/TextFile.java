package org.cellrig.protocols.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;

/**
 * The text of a file, whichever way Notepad or Excel saved it.
 *
 * @param name what messages call it
 * @param text with plain line feeds and spaces, and no byte order mark
 */
public record TextFile(String name, String text) {
  private static final int LARGEST_MB = 16;
  private static final int LARGEST_BYTES = LARGEST_MB << 20;

  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern COMMENT = Pattern.compile("(^|\\s)#");

  /** Western words have at most two accented letters in a row, and no symbol next to one. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "\\P{ASCII}{3}|[\\P{ASCII}&&\\P{L}]\\P{ASCII}|\\P{ASCII}[\\P{ASCII}&&\\P{L}]|[\u00c2\u00c3]\\P{ASCII}");

  public static TextFile read(Path file) {
    Place place = new Place(file.toString(), 0);
    if (!Files.isRegularFile(file)) {
      throw new FileFormatException(
          place, Files.isDirectory(file) ? "this is a folder, not a file" : "no such file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_BYTES + 1);
      if (bytes.length > LARGEST_BYTES) {
        throw new FileFormatException(place, "larger than the limit of " + LARGEST_MB + " MB");
      }
      return decode(file.toString(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A file that ships with the program, beside this class, under the name given. */
  public static Optional<TextFile> resource(Class<?> owner, String path, String name) {
    try (InputStream in = owner.getResourceAsStream(path)) {
      return in == null ? Optional.empty() : Optional.of(decode(name, in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Where a path that was typed at this place leads from a folder. Either slash will do. */
  public static Path resolve(Path folder, String typed, Place place) {
    try {
      return folder.resolve(typed.replace('\\', '/')).normalize();
    } catch (InvalidPathException e) {
      throw new FileFormatException(place, Spelling.quote(typed) + " cannot be the name of a file");
    }
  }

  private static TextFile decode(String name, byte[] bytes) {
    Charset charset = charset(bytes);
    String text = new String(bytes, charset);
    if (text.indexOf('\0') >= 0) {
      throw new FileFormatException(
          new Place(name, 0),
          "this is not a text file. Save it as plain text, or from Excel as CSV");
    }
    String plain =
        text.replaceAll("\r\r?\n|\r", "\n")
            .replaceAll("[\ufeff\u200b\u001a]", "")
            .replaceAll("[\u00a0\u2007\u2009\u202f]", " ")
            .replace('\u2212', '-');
    if (charset.equals(WESTERN)) {
      requireWestern(name, plain);
    }
    return new TextFile(name, plain);
  }

  /** Another code page would garble names unnoticed. In a comment it does no harm. */
  private static void requireWestern(String name, String text) {
    int line = 0;
    for (String each : (Iterable<String>) text.lines()::iterator) {
      line++;
      if (NOT_WESTERN.matcher(COMMENT.split(each, 2)[0]).find()) {
        throw new FileFormatException(
            new Place(name, line),
            "this is neither UTF-8 nor Western European text. Save the file again with the encoding UTF-8");
      }
    }
  }

  private static Charset charset(byte[] bytes) {
    if (bytes.length >= 2) {
      // Without a byte order mark, UTF-16 shows in the zero half of its first ASCII character.
      if ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe)
          || (bytes[0] != 0 && bytes[1] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff)
          || (bytes[0] == 0 && bytes[1] != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return StandardCharsets.UTF_8;
    } catch (CharacterCodingException notUtf8) {
      return WESTERN;
    }
  }
}
