package org.cellrig.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellrig.estimation.Sample;
import org.jspecify.annotations.Nullable;

/** Gathers one transaction's samples by recording, and inserts them a block at a time. */
final class SampleWriter {
  private static final int VALUES = Block.QUANTITIES + 1;

  /** Rows per statement. Longer statements than these measure slower, not faster. */
  private static final int[] ROWS = {32, 4, 1};

  private static final List<String> INSERTS =
      IntStream.of(ROWS).mapToObj(SampleWriter::insertOf).toList();

  private static final String SAVE_BLOCK =
      "INSERT INTO block VALUES (?"
          + ", ?".repeat(2 + 2 * Block.QUANTITIES + 2 * Block.DRAWN)
          + ") ON CONFLICT DO UPDATE SET "
          + Stream.of("time", "voltage", "current", "temperature")
              .map(name -> widen(name + "_min", name + "_max"))
              .collect(Collectors.joining(", "));

  /** Samples that belong to one block, from {@code seq} on. */
  private static final class Tail {
    final long recording;
    final List<Sample> samples = new ArrayList<>();
    long seq;

    Tail(long recording, long seq) {
      this.recording = recording;
      this.seq = seq;
    }

    long nextSeq() {
      return seq + samples.size();
    }
  }

  private final Database db;
  private final Map<Long, Tail> tails = new HashMap<>();
  private @Nullable Tail last;

  SampleWriter(Database db) {
    this.db = db;
  }

  /** The part of an upsert that lets a pair of extremes grow, where either side may be NULL. */
  static String widen(String low, String high) {
    String pattern = "@ = coalesce(#(@, excluded.@), @, excluded.@)";
    return pattern.replace("#", "min").replace("@", low)
        + ", "
        + pattern.replace("#", "max").replace("@", high);
  }

  private static String insertOf(int rows) {
    // OR FAIL spares SQLite a statement journal; a failure rolls the whole transaction back anyway.
    return IntStream.range(0, rows)
        .mapToObj(k -> "(?1, ?2 + " + k + ", ?".repeat(VALUES) + ")")
        .collect(Collectors.joining(", ", "INSERT OR FAIL INTO sample VALUES ", ""));
  }

  long nextSeq(long recording) {
    return tail(recording).nextSeq();
  }

  void append(long recording, Sample sample) {
    Tail tail = tail(recording);
    tail.samples.add(sample);
    if (tail.nextSeq() % Block.SIZE == 0) {
      write(tail);
    }
  }

  void flush() {
    for (Tail tail : tails.values()) {
      if (!tail.samples.isEmpty()) {
        write(tail);
      }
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
        .map(count -> new Tail(recording, count))
        .orElseThrow(
            () ->
                new StoreException(
                    db.file() + ": there is no recording " + recording, false, null));
  }

  private void write(Tail tail) {
    long[][] whole = Block.quantise(tail.samples);
    int count = tail.samples.size();
    Block block =
        tail.seq % Block.SIZE == 0
            ? Block.startingWith(whole, tail.samples.get(0).step())
            : SampleReader.blocks(db, tail.recording, tail.seq, tail.seq).get(0);
    saveBlock(tail, block, whole);
    int done = 0;
    for (int size = 0; size < ROWS.length; size++) {
      for (; count - done >= ROWS[size]; done += ROWS[size]) {
        db.update(INSERTS.get(size), values(tail, block, whole, done, ROWS[size]));
      }
    }
    db.update(
        "UPDATE recording SET samples = ?, first_s = ifnull(first_s, ?), last_s = ? WHERE id = ?",
        tail.nextSeq(),
        Block.plain(0, whole[0][0]),
        Block.plain(0, whole[0][count - 1]),
        tail.recording);
    tail.seq += count;
    tail.samples.clear();
  }

  private static @Nullable Object[] values(
      Tail tail, Block block, long[][] whole, int from, int rows) {
    @Nullable Object[] values = new Object[2 + rows * VALUES];
    int at = 0;
    values[at++] = tail.recording;
    values[at++] = tail.seq + from;
    for (int k = from; k < from + rows; k++) {
      for (int q = 0; q < Block.QUANTITIES; q++) {
        values[at++] = block.encode(q, whole[q][k]);
      }
      values[at++] = block.mark(tail.samples.get(k));
    }
    return values;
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
    db.update(SAVE_BLOCK, values.toArray());
  }
}
