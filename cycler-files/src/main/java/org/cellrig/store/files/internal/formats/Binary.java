package org.cellrig.store.files.internal.formats;

import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** A little-endian number at a fixed place in a record, and what to divide it by. */
record Binary(int offset, Type type, double per) {
  /** A field that a layout lacks. It reads as NaN. */
  static final Binary NONE = new Binary(0, Type.NONE, 1);

  /** How a number is stored. */
  enum Type {
    NONE(0),
    U8(1),
    U16(2),
    I16(2),
    U32(4),
    I32(4),
    I64(8),
    F32(4),
    F64(8),
    /** Seconds and then nanoseconds, each as a U32. */
    SECONDS_NANOS(8),
    /** A U16 year, then a byte each from month to second. It reads as seconds since 1970. */
    CALENDAR(7);

    private final int bytes;

    Type(int bytes) {
      this.bytes = bytes;
    }

    int bytes() {
      return bytes;
    }

    Binary at(int offset) {
      return new Binary(offset, this, 1);
    }
  }

  Binary per(double divisor) {
    return new Binary(offset, type, divisor);
  }

  boolean exists() {
    return type != Type.NONE;
  }

  /** Reads the field from the record that begins at the buffer's position. */
  double in(ByteBuffer record) {
    int at = record.position() + offset;
    double value =
        switch (type) {
          case NONE -> Double.NaN;
          case U8 -> Byte.toUnsignedInt(record.get(at));
          case U16 -> Short.toUnsignedInt(record.getShort(at));
          case I16 -> record.getShort(at);
          case U32 -> unsigned(record, at);
          case I32 -> record.getInt(at);
          case I64 -> (double) record.getLong(at);
          case F32 -> record.getFloat(at);
          case F64 -> record.getDouble(at);
          case SECONDS_NANOS -> unsigned(record, at) + unsigned(record, at + 4) / 1e9;
          case CALENDAR -> calendar(record, at);
        };
    return value / per;
  }

  private static double unsigned(ByteBuffer record, int at) {
    return (double) Integer.toUnsignedLong(record.getInt(at));
  }

  private static double calendar(ByteBuffer record, int at) {
    try {
      return (double)
          LocalDateTime.of(
                  record.getShort(at),
                  record.get(at + 2),
                  record.get(at + 3),
                  record.get(at + 4),
                  record.get(at + 5),
                  record.get(at + 6))
              .toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }
}
