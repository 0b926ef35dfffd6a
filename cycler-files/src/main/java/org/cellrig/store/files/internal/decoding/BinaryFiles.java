package org.cellrig.store.files.internal.decoding;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Files that are not tables, and how to get a table out of each. */
final class BinaryFiles {
  private static final String SAVE = "Save it as CSV or xlsx";

  /** A kind is known by its first bytes or, once the file is seen to be binary, by its name. */
  private record Kind(String magic, String extensions, String advice) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "BIO-LOGIC MODULAR FILE",
              "mpr",
              "a binary file that does not begin as BioLogic's .mpr does. In EC-Lab or BT-Lab, use Export as Text to make an"
                  + " .mpt file"),
          new Kind(
              "NEWARE\\d{6}",
              "nda|ndax|ndc",
              "a binary file that does not begin as Neware's .nda or .ndax does. Open it in BTSDA, and export the records as"
                  + " CSV or xlsx"),
          new Kind(
              "\\x00\\x01\\x00\\x00Standard (Jet|ACE) DB",
              "res|mdb|accdb",
              "a binary file that does not begin as Arbin's .res does. Export it as xlsx or CSV with"
                  + " Arbin's Data Watcher or its Excel add-in"),
          new Kind(
              "\\xd0\\xcf\\x11\\xe0",
              "xls|xlsb",
              "a binary Office file that cannot be read: an .xlsb, one from before Excel 97, or one with a password. "
                  + SAVE),
          new Kind("(?!)", "ods|numbers", "a spreadsheet that is not xlsx. " + SAVE),
          new Kind(
              "(?!)",
              "\\d{3}",
              "a binary Maccor data file. Export it as text with Maccor's MIMS Client"),
          new Kind("(?!)", "cex|ccs", "a binary Landt file. Export its records as CSV or xlsx"),
          new Kind("MATLAB \\d\\.\\d MAT", "mat", "a binary MATLAB file. Save it with writetable"),
          new Kind("PAR1", "parquet", "a binary Parquet file. Save it with pandas' to_csv"),
          new Kind("\\x89HDF", "h5|hdf5", "a binary HDF5 file. Save its table as CSV"),
          new Kind("SQLite format 3", "db", "an SQLite database. Name a study's with --db"),
          new Kind("%PDF-", "pdf", "a PDF document. Export the measurements as CSV or xlsx"),
          new Kind(
              "PK\\x03\\x04|7z\\xbc\\xaf|Rar!\\x1a|\\xfd7zXZ|BZh\\d1AY|\\x28\\xb5\\x2f\\xfd|\\x1f\\x8b",
              "zip",
              "an archive. Unpack it, and name the files in it"));

  private BinaryFiles() {}

  /** What a file is, if its first bytes show that it is not text. */
  static Optional<String> describe(byte[] head, String name, boolean narrowText) {
    String start = new String(head, 0, Math.min(64, head.length), StandardCharsets.ISO_8859_1);
    for (Kind kind : KINDS) {
      if (Pattern.compile(kind.magic()).matcher(start).lookingAt()) {
        return Optional.of("this is " + kind.advice());
      }
    }
    return narrowText && isBinary(head) ? Optional.of(byName(name)) : Optional.empty();
  }

  /** Whether these are the first bytes of a text, in any encoding. */
  static boolean isText(byte[] head) {
    return describe(head, "", !Encodings.isWide(head)).isEmpty();
  }

  /** What a file that is known not to be text or xlsx is, going by its lower-case name. */
  static String byName(String name) {
    String extension = name.substring(name.lastIndexOf('.') + 1);
    return KINDS.stream()
        .filter(kind -> extension.matches(kind.extensions()))
        .map(kind -> "this is " + kind.advice())
        .findFirst()
        .orElse("this is a binary file. Export it from the cycler's software as text or xlsx");
  }

  /** Real exports hold a few control bytes in their preamble, and zeros after a power cut. */
  private static boolean isBinary(byte[] head) {
    int length = Math.min(head.length, 8192);
    while (length > 256 && head[length - 1] == 0) {
      length--;
    }
    int controls = 0;
    for (int at = 0; at < length; at++) {
      int b = head[at] & 0xff;
      controls += b < ' ' && b != '\t' && b != '\n' && b != '\r' ? 1 : 0;
    }
    return controls > 4 + length / 20;
  }
}
