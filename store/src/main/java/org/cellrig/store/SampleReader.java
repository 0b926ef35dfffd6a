package org.cellrig.store;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.Sample;

/** Reads samples back, to the same doubles that the {@code samples} view gives. */
final class SampleReader {
  private static final String ROWS =
      "SELECT mark, ifnull(time, ?4), ifnull(voltage, ?4), ifnull(current, ?4),"
          + " ifnull(temperature, ?4), ifnull(chamber, ?4), ifnull(counter, ?4)"
          + " FROM sample WHERE recording = ?1 AND seq BETWEEN ?2 AND ?3 ORDER BY seq";

  private static final String BLOCKS =
      "SELECT "
          + Block.COLUMNS
          + " FROM block WHERE recording = ? AND number BETWEEN ? AND ? ORDER BY number";

  private SampleReader() {}

  static List<Block> blocks(Database db, long recording, long firstSeq, long lastSeq) {
    return db.list(BLOCKS, Block::read, recording, firstSeq / Block.SIZE, lastSeq / Block.SIZE);
  }

  /** To be called inside a transaction, so that every sample's block is there. */
  static List<Sample> read(Database db, long recording, long fromSeq, int limit) {
    long lastSeq = fromSeq + limit - 1;
    List<Block> blocks = blocks(db, recording, fromSeq, lastSeq);
    int skipped = (int) (fromSeq % Block.SIZE);
    List<Sample> samples = new ArrayList<>();
    db.each(
        ROWS,
        row -> {
          Block block = blocks.get((skipped + samples.size()) / Block.SIZE);
          long mark = row.whole();
          samples.add(
              new Sample(
                  block.decode(0, row.whole()),
                  block.decode(1, row.whole()),
                  block.decode(2, row.whole()),
                  block.decode(3, row.whole()),
                  block.decode(4, row.whole()),
                  block.decode(5, row.whole()),
                  (int) (block.stepBase() + (mark >> 1)),
                  (mark & 1) == 1));
        },
        recording,
        fromSeq,
        lastSeq,
        Block.UNKNOWN);
    return samples;
  }
}
