package org.cellrig.store.files;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Small native files in the layouts of which there is no real sample, and seeds for the fuzzer. */
final class MadeUpFiles {
  /** Each file has so many rows, a second apart, at 3.5 V, 0.5 A and 25 degC or a little more. */
  static final int ROWS = 3;

  static final List<String> NDAX_MEMBERS =
      List.of("data.ndc", "data_runInfo.ndc", "data_step.ndc", "data_1.ndc");

  private MadeUpFiles() {}

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] latin(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  /** Version 29, with these records in this order, each followed by its auxiliary record. */
  static byte[] nda(int range, int... numbers) {
    ByteBuffer file =
        buffer(100 + 172 * numbers.length)
            .put(latin("NEWARE20240101"))
            .put((byte) 29)
            .putInt(64, 100);
    for (int k = 0; k < numbers.length; k++) {
      int at = 100 + 172 * k;
      file.put(at, (byte) 0x55)
          .putInt(at + 2, numbers[k])
          .putShort(at + 10, (short) 1)
          .putLong(at + 14, 1000L * (numbers[k] - 1))
          .putInt(at + 22, 35_000 + k)
          .putInt(at + 26, 5000)
          .putInt(at + 78, range);
      file.put(at + 86, (byte) 0x65)
          .put(at + 87, (byte) 1)
          .putInt(at + 88, numbers[k])
          .putShort(at + 120, (short) (250 + numbers[k]));
    }
    return file.array();
  }

  /** Version 130 as BTS 9.1 writes it, with records of this size. */
  static byte[] nda130(int size) {
    ByteBuffer file =
        buffer(100 + ROWS * size)
            .put(latin("NEWARE20240101"))
            .put((byte) 130)
            .putLong(82, 100)
            .putLong(90, (long) ROWS * size);
    for (int k = 0; k < ROWS; k++) {
      int at = 100 + k * size;
      file.put(at, (byte) 0x55)
          .putInt(at + 8, k + 1)
          .putInt(at + 12, k)
          .putFloat(at + 20, 500)
          .putFloat(at + 24, 3.5f)
          .putFloat(at + 28, 500f * k)
          .putFloat(at + 52, 25);
    }
    return file.array();
  }

  /**
   * The members of an .ndax of version 11, in the order of {@link #NDAX_MEMBERS}, without
   * checksums.
   */
  static List<byte[]> ndaxMembers(int version) {
    int first = 4096 + 132;
    ByteBuffer data = ndc(1, version, 0b111);
    ByteBuffer auxiliary = ndc(5, version, 0b111);
    for (int k = 0; k < ROWS; k++) {
      data.putFloat(first + 8 * k, 35_000).putFloat(first + 8 * k + 4, 500);
      auxiliary.put(first + 7 * k, (byte) 0x65).putShort(first + 7 * k + 5, (short) 250);
    }
    ByteBuffer runs =
        ndc(18, version, 0b10)
            .putInt(first + 47 + 29, 1000)
            .putInt(first + 47 + 33, 1_700_000_000)
            .putInt(first + 47 + 37, 1)
            .putInt(first + 47 + 41, 1);
    return List.of(
        data.array(),
        runs.array(),
        ndc(7, version, 1).putInt(first + 4, 2).array(),
        auxiliary.array());
  }

  private static ByteBuffer ndc(int kind, int version, int slotsInUse) {
    return buffer(8192).put(0, (byte) kind).put(2, (byte) version).put(4096 + 4, (byte) slotsInUse);
  }

  /** Gives each page its checksum. */
  static Map<String, byte[]> sealed(List<byte[]> members) {
    int page = members.get(0).length > 2 && members.get(0)[2] == 2 ? 512 : 4096;
    Map<String, byte[]> named = new LinkedHashMap<>();
    for (byte[] member : members) {
      for (int at = page; at + page <= member.length; at += page) {
        CRC32 check = new CRC32();
        check.update(member, at, page - 4);
        ByteBuffer.wrap(member)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(at + page - 4, (int) check.getValue());
      }
      named.put(NDAX_MEMBERS.get(named.size()), member);
    }
    return named;
  }

  /** An .mpr with these columns. An id above 900 is an unknown one of 6 bytes. */
  static byte[] mpr(int version, int... ids) {
    ByteBuffer rows = buffer(ROWS * 8 * ids.length);
    for (int k = 0; k < ROWS; k++) {
      for (int id : ids) {
        switch (id) {
          case 1 -> rows.put((byte) 1);
          case 4 -> rows.putDouble(k);
          case 6, 8, 9, 462 -> rows.putFloat(Map.of(6, 3.5f, 8, 500f, 9, 0.25f, 462, 25f).get(id));
          default -> rows.putInt(-1).putShort((short) -1);
        }
      }
    }
    int first = version == 0 ? 100 : 1007;
    int header = version == 0 ? 57 : 65;
    ByteBuffer file =
        buffer(52 + header + first + rows.position())
            .put(latin("BIO-LOGIC MODULAR FILE\u001a"))
            .put(52, latin("MODULEVMP data  "));
    if (version == 0) {
      file.putInt(52 + 41, first + rows.position())
          .position(52 + header)
          .putInt(ROWS)
          .put((byte) ids.length);
      IntStream.of(ids).forEach(id -> file.put((byte) id));
    } else {
      file.putInt(52 + 41, -1)
          .putInt(52 + 45, first + rows.position())
          .putInt(52 + 53, version)
          .position(52 + header)
          .putInt(ROWS)
          .putShort((short) ids.length);
      IntStream.of(ids).forEach(id -> file.putShort((short) id));
    }
    return file.position(52 + header + first).put(rows.flip()).array();
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    return zip(members, 1);
  }

  static byte[] zip(Map<String, byte[]> members, int level) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(level);
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
