package org.cellrig.store.files.internal.decoding;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.zip.GZIPInputStream;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Row;

/** The lines of a text, or the rows of a workbook's sheets. */
public interface Lines extends Closeable {
  /** Moves to the next sheet, and gives its name. A text is one sheet with an empty name. */
  Optional<String> nextSheet() throws IOException;

  /** Fills the row with the sheet's next line, or returns false at its end. */
  boolean next(Row row) throws IOException;

  /** Opens a file by what its first bytes say that it is. */
  static Lines open(Path file, ReadOptions options, Notes notes, DoubleConsumer progress)
      throws IOException {
    if (Files.isDirectory(file)) {
      throw notes.error("this is a folder. Name the files in it");
    }
    Meter packed = Meter.reporting(Files.newInputStream(file), Files.size(file), progress);
    try {
      InputStream in = new BufferedInputStream(packed, TextLines.BUFFER);
      String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
      if (startsWith(in, "PK\3\4")) {
        packed.close();
        return Workbook.open(file, options, notes, progress);
      }
      if (startsWith(in, "\u001f\u008b")) {
        InputStream unpacked = new GZIPInputStream(in, TextLines.BUFFER);
        in = new BufferedInputStream(Meter.unpacking(unpacked, packed::count, notes));
      }
      return TextLines.open(in, name, options, notes);
    } catch (IOException | RuntimeException e) {
      packed.close();
      throw e;
    }
  }

  private static boolean startsWith(InputStream in, String magic) throws IOException {
    in.mark(magic.length());
    byte[] head = in.readNBytes(magic.length());
    in.reset();
    return new String(head, StandardCharsets.ISO_8859_1).equals(magic);
  }
}
