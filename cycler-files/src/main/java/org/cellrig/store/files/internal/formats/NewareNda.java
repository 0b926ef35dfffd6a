package org.cellrig.store.files.internal.formats;

import static org.cellrig.store.files.internal.formats.Binary.Type.F32;
import static org.cellrig.store.files.internal.formats.Binary.Type.I16;
import static org.cellrig.store.files.internal.formats.Binary.Type.U32;
import static org.cellrig.store.files.internal.formats.Binary.Type.U8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;

/** Neware's .nda: a header, and then records of one size. */
public final class NewareNda implements NativeFormat {
  private static final int AUXILIARY_TAG = 0x65;
  private static final int SHORTEST_B = 52;
  private static final int LONGEST_B = 512;

  /** The records' place in the file, as far as the file goes. */
  private record Extent(long start, long bytes, boolean cutShort) {}

  @Override
  public String name() {
    return "neware-nda";
  }

  /** A text export may begin with the maker's name too. */
  @Override
  public boolean recognises(InputFile file) {
    return file.startsWith("NEWARE") && !file.isText();
  }

  @Override
  public void read(InputFile file, Records records) throws IOException {
    Notes notes = file.notes();
    int version = (int) U8.at(0).in(file.bytes(14, 1, "the version"));
    if (!List.of(8, 22, 23, 26, 29, 130).contains(version)) {
      throw notes.error(
          "this binary Neware file is of .nda version "
              + version
              + ", which is not known; 8, 22, 23, 26, 29 and 130 are. "
              + NewareSteps.EXPORT);
    }
    Extent extent = extent(file, version);
    NewareLayout layout =
        switch (version) {
          case 8 -> NewareLayout.NDA_8;
          case 22, 23 -> NewareLayout.NDA_22;
          case 26, 29 -> NewareLayout.NDA_26;
          default -> layout130(file, extent);
        };
    RecordStream stream = new RecordStream(file, extent.start(), extent.bytes(), layout.size());
    boolean auxiliary = false;
    while (stream.next()) {
      layout.add(stream.record(), records, notes);
      auxiliary |= layout.tag().in(stream.record()) == AUXILIARY_TAG;
    }
    if (extent.cutShort() || extent.bytes() % layout.size() != 0) {
      notes.warn("the file is cut short, or still being written; its whole rows were read");
    }
    NewareSteps.markAndJoin(records.sorted());
    boolean inRows = layout.fields().containsKey(Quantity.TIME) && layout.size() > SHORTEST_B;
    if (inRows || (auxiliary && layout.equals(NewareLayout.NDA_26))) {
      records.addTemperatures(sink -> temperatures(file, extent, layout, inRows, sink));
    } else if (auxiliary) {
      notes.warn(
          "its auxiliary records, which may hold temperatures, are of a layout that is not known and were not read");
    }
  }

  private static Extent extent(InputFile file, int version) throws IOException {
    boolean wide = version == 130;
    ByteBuffer place = file.bytes(wide ? 82 : 64, wide ? 16 : 8, "the place of the records");
    long start = wide ? place.getLong(0) : (long) U32.at(0).in(place);
    long stated = wide ? place.getLong(8) : (long) U32.at(4).in(place);
    if (start < 0 || start > file.size()) {
      throw file.notes()
          .error(
              "the file is cut short or damaged: its records should begin at byte "
                  + Long.toUnsignedString(start)
                  + ", and it has "
                  + file.size()
                  + " bytes. Copy it again");
    }
    if (start < (wide ? 98 : 72) || stated < 0) {
      throw file.notes()
          .error(
              "the file is damaged: its header puts "
                  + Long.toUnsignedString(stated)
                  + " bytes of records at byte "
                  + start);
    }
    long present = file.size() - start;
    return new Extent(start, stated == 0 ? present : Math.min(stated, present), stated > present);
  }

  private static NewareLayout layout130(InputFile file, Extent extent) throws IOException {
    ByteBuffer first =
        file.bytes(
            extent.start(),
            (int) Math.min(extent.bytes(), LONGEST_B + SHORTEST_B),
            "the first record");
    if (first.limit() < SHORTEST_B || first.get(0) == 0x12) {
      return NewareLayout.NDA_130_A;
    }
    for (int size = SHORTEST_B; first.get(0) == 0x55 && size <= first.limit(); size += 4) {
      boolean only = size == extent.bytes() && !extent.cutShort() && size < 2 * SHORTEST_B;
      if (only
          || (size + 12 <= first.limit()
              && first.get(size) == 0x55
              && first.getInt(size + 8) == first.getInt(8) + 1)) {
        return NewareLayout.nda130B(size);
      }
    }
    throw file.notes()
        .error(
            extent.bytes() < 2 * SHORTEST_B
                ? "the file is cut short before its second record. Copy it again"
                : "the records of this .nda version 130, which begin with byte 0x"
                    + HexFormat.of().toHexDigits(first.get(0))
                    + ", are of a layout that is not known. "
                    + NewareSteps.EXPORT);
  }

  /** Temperatures are in the rows of BTS 9.1, and otherwise in records of their own among them. */
  private static void temperatures(
      InputFile file, Extent extent, NewareLayout layout, boolean inRows, Sensors.Sink sink)
      throws IOException {
    Binary celsius = inRows ? F32.at(52) : I16.at(34).per(10);
    RecordStream stream = new RecordStream(file, extent.start(), extent.bytes(), layout.size());
    while (stream.next()) {
      ByteBuffer record = stream.record();
      if (inRows ? layout.isRow(record) : layout.tag().in(record) == AUXILIARY_TAG) {
        sink.accept(
            inRows ? 0 : Byte.toUnsignedInt(record.get(1)),
            (long) layout.number().in(record),
            celsius.in(record));
      }
    }
  }
}
