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
    String text = new String(bytes, charset(bytes));
    if (text.indexOf('\0') >= 0) {
      throw new FileFormatException(
          new Place(name, 0),
          "this is not a text file. Save it as plain text, or from Excel as CSV");
    }
    return new TextFile(
        name,
        text.replaceAll("\r\r?\n|\r", "\n")
            .replaceAll("[\ufeff\u200b\u001a]", "")
            .replaceAll("[\u00a0\u2007\u2009\u202f]", " ")
            .replace('\u2212', '-'));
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
      return Charset.forName("windows-1252");
    }
  }
}
