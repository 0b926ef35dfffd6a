package org.cellrig.store.files.internal.formats;

import static org.cellrig.store.files.internal.formats.Binary.Type.F32;
import static org.cellrig.store.files.internal.formats.Binary.Type.I16;
import static org.cellrig.store.files.internal.formats.Binary.Type.U32;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.cellrig.store.files.internal.decoding.Archive;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.readings.Notes;
import org.jspecify.annotations.Nullable;

/** Neware's .ndax: a zip of paged files. Its XML members are not needed, and can be malformed. */
public final class NewareNdax implements NativeFormat {
  static final String DATA = "data.ndc";

  private static final int AUXILIARY_KIND = 5;
  private static final int ANY_TAG = -1;

  /** From version 14, the 3 in the name marks a measured temperature. */
  private static final Pattern TEMPERATURE_MEMBER = Pattern.compile("data_AUX_\\d+_3_\\d+\\.ndc");

  /**
   * The records of an auxiliary channel.
   *
   * @param row the number of the row that a record belongs to, if its position does not say it
   */
  private record Auxiliary(int size, int tag, Binary row, Binary celsius) {}

  @Override
  public String name() {
    return "neware-ndax";
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    return file.archive().filter(zip -> zip.has(DATA)).isPresent();
  }

  @Override
  public void read(InputFile file, Records records) throws IOException {
    Archive archive = file.archive().orElseThrow();
    Notes notes = file.notes();
    byte[] head = head(archive, DATA, 3);
    if (head.length < 3) {
      throw notes.error(DATA + " in the file is cut short. Save it again");
    }
    int version = Byte.toUnsignedInt(head[2]);
    switch (version) {
      case 2, 5 -> {
        NewareLayout layout = version == 2 ? NewareLayout.NDAX_2 : NewareLayout.NDAX_5;
        try (NdcPages data = new NdcPages(archive, DATA, version, layout.size(), notes)) {
          while (data.next()) {
            layout.add(data.record(), records, notes);
          }
        }
        NewareSteps.markAndJoin(records.sorted());
      }
      case 11, 14, 16, 17 -> NdaxSplitRows.read(archive, version, records, notes);
      default ->
          throw notes.error(
              "this binary Neware file is of .ndax version "
                  + version
                  + ", which is not known; 2, 5, 11, 14, 16 and 17 are. "
                  + NewareSteps.EXPORT);
    }
    records.addTemperatures(sink -> temperatures(archive, version, sink, notes));
  }

  private static byte[] head(Archive archive, String name, int length) throws IOException {
    try (InputStream in = archive.open(name)) {
      return in.readNBytes(length);
    }
  }

  private static void temperatures(Archive archive, int version, Sensors.Sink sink, Notes notes)
      throws IOException {
    List<String> names = archive.names().stream().filter(name -> name.endsWith(".ndc")).toList();
    for (int channel = 0; channel < names.size(); channel++) {
      Auxiliary layout = auxiliary(archive, names.get(channel), version, notes);
      if (layout == null) {
        continue;
      }
      try (NdcPages pages =
          new NdcPages(archive, names.get(channel), version, layout.size(), notes)) {
        while (pages.next()) {
          ByteBuffer record = pages.record();
          if (layout.tag() == ANY_TAG || layout.tag() == record.get(record.position())) {
            sink.accept(
                channel,
                layout.row().exists() ? (long) layout.row().in(record) : pages.position(),
                layout.celsius().in(record));
          }
        }
      }
    }
  }

  /** How a member holds temperatures, or null if it holds none. */
  private static @Nullable Auxiliary auxiliary(
      Archive archive, String name, int version, Notes notes) throws IOException {
    if (version == 14 || version == 17) {
      return TEMPERATURE_MEMBER.matcher(name).matches()
          ? new Auxiliary(4, ANY_TAG, Binary.NONE, F32.at(0))
          : null;
    }
    int tagAt = NdcPages.pageSize(version) + NdcPages.firstSlot(version);
    byte[] head = head(archive, name, tagAt + 1);
    if (head.length <= tagAt || head[0] != AUXILIARY_KIND) {
      return null;
    }
    if (version == 2) {
      return new Auxiliary(94, 0x74, U32.at(8), I16.at(41).per(10));
    }
    if (version == 5) {
      return new Auxiliary(87, ANY_TAG, U32.at(1), I16.at(34).per(10));
    }
    // An unused first slot is all zeros.
    if (head[tagAt] == 0x65 || head[tagAt] == 0) {
      return new Auxiliary(7, 0x65, Binary.NONE, I16.at(5).per(10));
    }
    if (head[tagAt] == 0x74 && version == 11) {
      return new Auxiliary(88, 0x74, U32.at(1), I16.at(35).per(10));
    }
    notes.warn(
        Notes.quote(name)
            + " may hold temperatures, but its records' tag 0x"
            + HexFormat.of().toHexDigits(head[tagAt])
            + " is not known; it was not read");
    return null;
  }
}
