package org.cellrig.store.files.internal.decoding;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.Optional;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Row;

/** The lines of a text, or the rows of a workbook's sheets. */
public interface Lines extends Closeable {
  /** Moves to the next sheet, and gives its name. A text is one sheet with an empty name. */
  Optional<String> nextSheet() throws IOException;

  /** Fills the row with the sheet's next line, or returns false at its end. */
  boolean next(Row row) throws IOException;

  /** Whether the sheets are the files of a zip. */
  default boolean isArchive() {
    return false;
  }

  /** What a message calls one of the sheets. */
  default String partWord() {
    return isArchive() ? "file" : "sheet";
  }

  /** The lines of a text that has been decoded already. */
  static Lines of(String text, Notes notes) {
    return new TextLines(new StringReader(text), notes);
  }

  /** Opens a table by what its first bytes say that it is. */
  static Lines open(InputFile file, ReadOptions options) throws IOException {
    Archive archive = file.archive().orElse(null);
    if (archive != null) {
      return archive.isWorkbook()
          ? XlsxWorkbook.open(file, archive, options)
          : new ArchiveTables(
              archive, Packing.tables(file, archive, options), options, file.notes());
    }
    if (file.startsWith(XlsWorkbook.MAGIC)) {
      return XlsWorkbook.open(file, options);
    }
    InputStream in = file.isGzip() ? file.gunzipped() : file.stream(0);
    try {
      return TextLines.open(in, file.name(), options, file.notes());
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }
}
