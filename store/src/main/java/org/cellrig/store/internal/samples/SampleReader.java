package org.cellrig.store.internal.samples;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.cellrig.estimation.Sample;
import org.cellrig.store.internal.sqlite.Database;

/** Reads samples back, to the same doubles that the {@code samples} view gives. */
public final class SampleReader {
  /** Samples per read. Short reads let the writer keep its log short. */
  private static final int PAGE = 32 * Block.SIZE;

  private static final String ROWS =
      "SELECT mark, ifnull(time, ?4), ifnull(voltage, ?4), ifnull(current, ?4),"
          + " ifnull(temperature, ?4), ifnull(chamber, ?4), ifnull(counter, ?4)"
          + " FROM sample WHERE recording = ?1 AND seq BETWEEN ?2 AND ?3 ORDER BY seq";

  private static final String BLOCKS =
      "SELECT "
          + Block.COLUMNS
          + " FROM block WHERE recording = ? AND number BETWEEN ? AND ? ORDER BY number";

  private SampleReader() {}

  public static List<Block> blocks(Database db, long recording, long firstSeq, long lastSeq) {
    return db.list(BLOCKS, Block::read, recording, firstSeq / Block.SIZE, lastSeq / Block.SIZE);
  }

  /** To be called inside a transaction, so that every sample's block is there. */
  public static List<Sample> read(Database db, long recording, long fromSeq, int limit) {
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

  /** Reads some of a recording's samples. */
  public interface Pages {
    List<Sample> read(long fromSeq, int limit);
  }

  /** Hands over a recording's samples in order, holding few of them at a time. */
  public static void forEach(Pages pages, Consumer<Sample> action) {
    for (long seq = 0; ; seq += PAGE) {
      List<Sample> page = pages.read(seq, PAGE);
      page.forEach(action);
      if (page.size() < PAGE) {
        return;
      }
    }
  }
}
