package org.cellrig.store.internal.samples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.estimation.Sample;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;
import org.cellrig.store.internal.sqlite.StoreFailures;
import org.jspecify.annotations.Nullable;

/** Gathers one transaction's samples by recording, and inserts them a block at a time. */
public final class SampleWriter {
  private static final int VALUES = Block.QUANTITIES + 1;

  /** Rows per statement. Longer statements than these measure slower, not faster. */
  private static final int[] ROWS = {32, 4, 1};

  private static final Map<Insert, String> INSERTS = new ConcurrentHashMap<>();

  private static final String SAVE_BLOCK =
      "INSERT INTO block VALUES (?"
          + ", ?".repeat(2 + 2 * Block.QUANTITIES + 2 * Block.DRAWN)
          + ") ON CONFLICT DO UPDATE SET "
          + Stream.of("time", "voltage", "current", "temperature")
              .map(name -> Extremes.widening(name + "_min", name + "_max"))
              .collect(Collectors.joining(", "));

  /** Samples that belong to one block, from {@code seq} on. */
  private static final class Tail {
    final long recording;
    final List<Sample> samples = new ArrayList<>();
    final Throughput throughput;
    long seq;

    Tail(long recording, long seq, Throughput throughput) {
      this.throughput = throughput;
      this.recording = recording;
      this.seq = seq;
    }

    long nextSeq() {
      return seq + samples.size();
    }
  }

  /**
   * The shape of a statement. Each value costs a call into SQLite, so a column that is the same in
   * every row, as one that was not measured is, gets one parameter for them all.
   *
   * @param varying a bit for each column whose values differ
   */
  private record Insert(int rows, int varying) {
    boolean varies(int column) {
      return (varying >> column & 1) == 1;
    }

    String sql() {
      // OR FAIL spares SQLite a statement journal; a failure rolls the transaction back anyway.
      StringJoiner sql = new StringJoiner(", ", "INSERT OR FAIL INTO sample VALUES ", "");
      for (int k = 0; k < rows; k++) {
        StringBuilder row = new StringBuilder("(?1, ?2 + " + k);
        for (int column = 0; column < VALUES; column++) {
          row.append(k == 0 || varies(column) ? ", ?" : ", ?" + (3 + column));
        }
        sql.add(row.append(')'));
      }
      return sql.toString();
    }

    @Nullable Object[] values(Tail tail, long[][] stored, int from) {
      @Nullable Object[] values = new Object[2 + VALUES + (rows - 1) * Integer.bitCount(varying)];
      int at = 0;
      values[at++] = tail.recording;
      values[at++] = tail.seq + from;
      for (int k = from; k < from + rows; k++) {
        for (int column = 0; column < VALUES; column++) {
          if (k == from || varies(column)) {
            values[at++] = stored[column][k] == Block.UNKNOWN ? null : stored[column][k];
          }
        }
      }
      return values;
    }
  }

  private final Database db;
  private final Map<Long, Tail> tails = new HashMap<>();
  private @Nullable Tail last;

  public SampleWriter(Database db) {
    this.db = db;
  }

  public long nextSeq(long recording) {
    return tail(recording).nextSeq();
  }

  public void append(long recording, Sample sample) {
    Tail tail = tail(recording);
    tail.samples.add(sample);
    tail.throughput.add(sample);
    if (tail.nextSeq() % Block.SIZE == 0) {
      write(tail);
    }
  }

  public void flush() {
    for (Tail tail : tails.values()) {
      if (!tail.samples.isEmpty()) {
        write(tail);
      }
      tail.throughput.save(db, tail.recording);
    }
    tails.clear();
    last = null;
  }

  private Tail tail(long recording) {
    if (last == null || last.recording != recording) {
      last = tails.computeIfAbsent(recording, this::load);
    }
    return last;
  }

  private Tail load(long recording) {
    return db.first("SELECT samples FROM recording WHERE id = ?", Row::whole, recording)
        .map(count -> new Tail(recording, count, Throughput.of(db, recording)))
        .orElseThrow(() -> StoreFailures.refusal(db.file(), "there is no recording " + recording));
  }

  private void write(Tail tail) {
    long[][] whole = Block.quantise(tail.samples);
    int count = tail.samples.size();
    Block block =
        tail.seq % Block.SIZE == 0
            ? Block.startingWith(whole, tail.samples.get(0).step())
            : SampleReader.blocks(db, tail.recording, tail.seq, tail.seq).get(0);
    saveBlock(tail, block, whole);
    insert(tail, block.encode(whole, tail.samples));
    db.submit(
        "UPDATE recording SET samples = ?, first_s = ifnull(first_s, ?), last_s = ? WHERE id = ?",
        tail.nextSeq(),
        Block.plain(0, whole[0][0]),
        Block.plain(0, whole[0][count - 1]),
        tail.recording);
    tail.seq += count;
    tail.samples.clear();
  }

  private void insert(Tail tail, long[][] stored) {
    int count = tail.samples.size();
    int varying = 0;
    for (int column = 0; column < VALUES; column++) {
      varying |=
          Arrays.equals(stored[column], 0, count - 1, stored[column], 1, count) ? 0 : 1 << column;
    }
    int done = 0;
    for (int rows : ROWS) {
      Insert insert = new Insert(rows, rows == 1 ? 0 : varying);
      for (; count - done >= rows; done += rows) {
        db.submit(INSERTS.computeIfAbsent(insert, Insert::sql), insert.values(tail, stored, done));
      }
    }
  }

  private void saveBlock(Tail tail, Block block, long[][] whole) {
    List<@Nullable Object> values = new ArrayList<>();
    values.add(tail.recording);
    values.add(tail.seq / Block.SIZE);
    for (int q = 0; q < Block.QUANTITIES; q++) {
      values.add(block.base()[q]);
      values.add(block.unit()[q]);
    }
    values.add(block.stepBase());
    for (int q = 0; q < Block.DRAWN; q++) {
      long min = Long.MAX_VALUE;
      long max = Block.UNKNOWN;
      for (long value : whole[q]) {
        if (value != Block.UNKNOWN) {
          min = Math.min(min, value);
          max = Math.max(max, value);
        }
      }
      values.add(max == Block.UNKNOWN ? null : min);
      values.add(max == Block.UNKNOWN ? null : max);
    }
    db.submit(SAVE_BLOCK, values.toArray());
  }
}
