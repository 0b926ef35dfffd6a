package org.cellrig.store.files.internal.decoding;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Notes;

/** Takes a file that cannot be read as a stream out of its gzip or zip. */
public final class Packing {
  private static final int PEEKED_BYTES = 8192;
  private static final int LISTED_MEMBERS = 20;

  private Packing() {}

  /**
   * A file that was packed.
   *
   * @param options what is left to say of it, once --sheet has picked it out
   */
  public record Content(InputFile file, ReadOptions options) {}

  /** The one binary file in this one; empty if it is not packed, or holds text. */
  public static Optional<Content> unpack(InputFile file, ReadOptions options) throws IOException {
    if (file.isGzip()) {
      try (InputStream in = file.gunzipped()) {
        return isText(in)
            ? Optional.empty()
            : Optional.of(
                new Content(file.unpack(in, file.name().replaceFirst("\\.gz$", "")), options));
      }
    }
    Archive archive = file.archive().filter(zip -> !zip.isWorkbook()).orElse(null);
    if (archive == null) {
      return Optional.empty();
    }
    List<String> names = tables(file, archive, options);
    for (String name : names) {
      try (InputStream in = archive.open(name)) {
        if (!isText(in)) {
          if (names.size() > 1) {
            throw ask(file, names);
          }
          ReadOptions rest =
              Archive.isNamed(name, options.sheet()) ? withoutSheet(options) : options;
          return Optional.of(new Content(file.unpack(in, name), rest));
        }
      }
    }
    return Optional.empty();
  }

  /** The members of a zip that are to be read. */
  static List<String> tables(InputFile file, Archive archive, ReadOptions options) {
    List<String> names = archive.tables(options.sheet());
    if (archive.has("content.xml")
        || archive.has("xl/workbook.bin")
        || file.name().endsWith(".numbers")) {
      throw file.notes().error(BinaryFiles.byName(archive.has("xl/workbook.bin") ? "xlsb" : "ods"));
    }
    if (names.isEmpty()) {
      throw file.notes().error("the zip holds no table of measurements");
    }
    if (names.size() > 1 && options.sheet() != null) {
      throw ask(file, names);
    }
    return names;
  }

  private static DataFileException ask(InputFile file, List<String> names) {
    String listed =
        names.stream().limit(LISTED_MEMBERS).map(Notes::quote).collect(Collectors.joining(", "));
    return file.notes()
        .error(
            "name one of the files in it with --sheet: "
                + listed
                + (names.size() > LISTED_MEMBERS ? ", ..." : ""));
  }

  private static boolean isText(InputStream in) throws IOException {
    in.mark(PEEKED_BYTES);
    byte[] head = in.readNBytes(PEEKED_BYTES);
    in.reset();
    return BinaryFiles.isText(head);
  }

  private static ReadOptions withoutSheet(ReadOptions all) {
    return new ReadOptions(
        all.columns(),
        all.units(),
        all.positive(),
        all.decimal(),
        all.dates(),
        all.encoding(),
        null,
        all.channel());
  }
}
