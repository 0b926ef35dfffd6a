package org.cellrig.store.files.internal.formats;

import static org.cellrig.store.files.internal.formats.Binary.Type.CALENDAR;
import static org.cellrig.store.files.internal.formats.Binary.Type.F32;
import static org.cellrig.store.files.internal.formats.Binary.Type.I32;
import static org.cellrig.store.files.internal.formats.Binary.Type.I64;
import static org.cellrig.store.files.internal.formats.Binary.Type.SECONDS_NANOS;
import static org.cellrig.store.files.internal.formats.Binary.Type.U16;
import static org.cellrig.store.files.internal.formats.Binary.Type.U32;
import static org.cellrig.store.files.internal.formats.Binary.Type.U8;

import java.nio.ByteBuffer;
import java.util.Map;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;

/**
 * Where the fields are in a Neware record that holds a whole row. Neware publishes no description;
 * the authors of NewareNDA and fastnda first worked these layouts out.
 *
 * @param measurement the tag of a record that is a row
 * @param range the current range, by which current and charge are scaled
 */
record NewareLayout(
    int size,
    Binary tag,
    int measurement,
    Binary number,
    Binary range,
    int firstCycle,
    Map<Quantity, Binary> fields) {
  private static final double MA_PER_A = 1e3;
  private static final double MAS_PER_AH = 3.6e6;

  static final NewareLayout NDA_8 =
      new NewareLayout(
          59,
          U8.at(0),
          0,
          U32.at(1),
          Binary.NONE,
          0,
          Map.of(
              Quantity.CYCLE,
              U32.at(5),
              Quantity.STEP,
              U8.at(9),
              Quantity.STEP_TIME,
              U32.at(11),
              Quantity.VOLTAGE,
              I32.at(15).per(1e4),
              Quantity.CURRENT,
              I32.at(19).per(1e3 * MA_PER_A),
              Quantity.CAPACITY,
              I64.at(31).per(1e3 * MAS_PER_AH),
              Quantity.DATE,
              I64.at(47)));

  static final NewareLayout NDA_22 = nda(I64.at(70));
  static final NewareLayout NDA_26 = nda(CALENDAR.at(70));

  /** BTS 9.0. */
  static final NewareLayout NDA_130_A =
      new NewareLayout(
          88,
          U8.at(4),
          0x55,
          U32.at(16),
          Binary.NONE,
          0,
          Map.of(
              Quantity.STEP,
              U8.at(9),
              Quantity.STEP_TIME,
              I64.at(28).per(1e6),
              Quantity.VOLTAGE,
              F32.at(36),
              Quantity.CURRENT,
              F32.at(40).per(MA_PER_A),
              Quantity.CHARGE_CAPACITY,
              F32.at(52).per(MAS_PER_AH),
              Quantity.DISCHARGE_CAPACITY,
              F32.at(60).per(MAS_PER_AH),
              Quantity.DATE,
              I64.at(68).per(1e6)));

  static final NewareLayout NDAX_2 = ndax(94, 8);
  static final NewareLayout NDAX_5 = ndax(87, 1);

  private static NewareLayout nda(Binary date) {
    return new NewareLayout(
        86,
        U8.at(0),
        0x55,
        U32.at(2),
        I32.at(78),
        1,
        Map.of(
            Quantity.CYCLE,
            U32.at(6),
            Quantity.STEP,
            U16.at(10),
            Quantity.STEP_MARK,
            U8.at(13),
            Quantity.STEP_TIME,
            I64.at(14).per(1e3),
            Quantity.VOLTAGE,
            I32.at(22).per(1e4),
            Quantity.CURRENT,
            I32.at(26).per(MA_PER_A),
            Quantity.CHARGE_CAPACITY,
            I64.at(38).per(MAS_PER_AH),
            Quantity.DISCHARGE_CAPACITY,
            I64.at(46).per(MAS_PER_AH),
            Quantity.DATE,
            date));
  }

  /** BTS 9.1, whose records differ in size from file to file. */
  static NewareLayout nda130B(int size) {
    return new NewareLayout(
        size,
        U8.at(0),
        0x55,
        U32.at(8),
        Binary.NONE,
        1,
        Map.of(
            Quantity.STEP,
            U8.at(2),
            Quantity.TIME,
            SECONDS_NANOS.at(12),
            Quantity.CURRENT,
            F32.at(20).per(MA_PER_A),
            Quantity.VOLTAGE,
            F32.at(24),
            Quantity.CAPACITY,
            F32.at(28).per(MAS_PER_AH),
            Quantity.CYCLE,
            U32.at(36),
            Quantity.DATE,
            SECONDS_NANOS.at(44)));
  }

  /** Versions 2 and 5 differ only in how much comes before the record's number. */
  private static NewareLayout ndax(int size, int at) {
    return new NewareLayout(
        size,
        U8.at(0),
        0x55,
        U32.at(at),
        I32.at(at + 74),
        1,
        Map.of(
            Quantity.CYCLE,
            U32.at(at + 4),
            Quantity.STEP,
            U8.at(at + 8),
            Quantity.STEP_MARK,
            U8.at(at + 10),
            Quantity.STEP_TIME,
            I64.at(at + 15).per(1e3),
            Quantity.VOLTAGE,
            I32.at(at + 23).per(1e4),
            Quantity.CURRENT,
            I32.at(at + 27).per(MA_PER_A),
            Quantity.CHARGE_CAPACITY,
            I64.at(at + 35).per(MAS_PER_AH),
            Quantity.DISCHARGE_CAPACITY,
            I64.at(at + 43).per(MAS_PER_AH),
            Quantity.DATE,
            CALENDAR.at(at + 67)));
  }

  boolean isRow(ByteBuffer record) {
    return tag.in(record) == measurement && number.in(record) != 0;
  }

  /** Adds the record if it is a row, and not one of the markers that lie among the rows. */
  void add(ByteBuffer record, Records records, Notes notes) {
    if (!isRow(record)) {
      return;
    }
    long row = (long) number.in(record);
    double scale = range.exists() ? scale((int) range.in(record), row, notes) : 1;
    fields.forEach(
        (quantity, field) -> {
          double value = field.in(record);
          records.set(
              quantity,
              quantity == Quantity.CURRENT || quantity.isCharge()
                  ? value * scale
                  : quantity == Quantity.CYCLE ? value + firstCycle : value);
        });
    records.add(row);
  }

  private static double scale(int range, long row, Notes notes) {
    if (range == 0) {
      return 0;
    }
    if (range == -100_000_000) {
      return 10;
    }
    if (range > 200_000 || range < -200_000) {
      throw notes.errorAt(row, "current range " + range + " is not known. " + NewareSteps.EXPORT);
    }
    int size = Math.abs(range);
    double scale = size >= 1000 ? 0.1 : size >= 100 ? 0.01 : size >= 10 ? 0.001 : 0.0001;
    return range < 0 ? scale / 10 : scale;
  }
}
