package org.cellrig.store.internal.ages;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;
import org.jspecify.annotations.Nullable;

/** Works out the cycle, day and throughput of a cell's checkups. What is not known stays NULL. */
public final class CheckupAges {
  private static final double DAY_S = 86_400;

  /**
   * An imported recording.
   *
   * @param spanCycle its cycle in a life that was split, or null if it is a whole file
   * @param lifeS its start in that life
   * @param clockS its start by the wall clock
   */
  private record Imported(
      @Nullable Integer checkup,
      @Nullable Integer spanCycle,
      double lifeS,
      double clockS,
      double movedAh,
      int firstCycle,
      int cycles) {}

  private CheckupAges() {}

  public static void updateAll(Database db) {
    db.list("SELECT name FROM cell", Row::text).forEach(cell -> update(db, cell));
  }

  public static void update(Database db, String cell) {
    ofRuns(db, cell);
    db.update("DELETE FROM imported_age WHERE cell = ?", cell);
    List<Imported> all =
        db.list(
            "SELECT r.checkup, p.cycle, p.start_s, unixepoch(r.started_at, 'subsec'), t.moved_ah,"
                + " (SELECT cycle FROM step WHERE recording = r.id ORDER BY step LIMIT 1),"
                + " (SELECT count(DISTINCT cycle) FROM step WHERE recording = r.id)"
                + " FROM recording r LEFT JOIN span p ON p.recording = r.id"
                + " LEFT JOIN throughput t ON t.recording = r.id"
                + " WHERE r.cell = ? AND r.source_hash IS NOT NULL ORDER BY r.id",
            row ->
                new Imported(
                    row.optionalInteger(),
                    row.optionalInteger(),
                    row.real(),
                    row.real(),
                    row.real(),
                    row.integer(),
                    row.integer()),
            cell);
    boolean dated = all.stream().noneMatch(it -> Double.isNaN(it.clockS()));
    boolean split = all.stream().allMatch(it -> it.spanCycle() != null);
    if (dated && !split) {
      all.sort(Comparator.comparingDouble(Imported::clockS));
    }
    ofImports(db, cell, all, split);
  }

  /** Notes, for each checkup that was run on a cell, what had moved before it began. */
  private static void ofRuns(Database db, String cell) {
    db.update("DELETE FROM checkup_throughput WHERE cell = ?", cell);
    db.update(
        "INSERT INTO checkup_throughput SELECT ?1, checkup, min(before_ah) FROM"
            + " (SELECT checkup, total(moved_ah) OVER (ORDER BY id"
            + " ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before_ah"
            + " FROM recording LEFT JOIN throughput ON recording = id"
            + " WHERE cell = ?1 AND bench_time_s IS NOT NULL)"
            + " WHERE checkup IS NOT NULL GROUP BY checkup",
        cell);
  }

  private static void ofImports(Database db, String cell, List<Imported> all, boolean split) {
    Map<Integer, Integer> starts = new TreeMap<>();
    for (int k = 0; k < all.size(); k++) {
      if (all.get(k).checkup() != null) {
        starts.putIfAbsent(all.get(k).checkup(), k);
      }
    }
    List<Integer> at = List.copyOf(starts.values());
    boolean ownCount = true;
    boolean agingBetween = at.size() > 1;
    for (int k = 1; k < at.size(); k++) {
      ownCount &= all.get(at.get(k)).firstCycle() > all.get(at.get(k - 1)).firstCycle();
      agingBetween &=
          IntStream.range(at.get(k - 1), at.get(k)).anyMatch(j -> all.get(j).checkup() == null);
    }
    for (Map.Entry<Integer, Integer> start : starts.entrySet()) {
      Imported first = all.get(at.get(0));
      Imported own = all.get(start.getValue());
      List<Imported> before = all.subList(0, start.getValue());
      double sinceS =
          Double.isNaN(own.lifeS() - first.lifeS())
              ? own.clockS() - first.clockS()
              : own.lifeS() - first.lifeS();
      // Files of checkups alone do not show what the cell went through between them.
      boolean whole = agingBetween || split || own.spanCycle() != null;
      double movedAh = whole ? before.stream().mapToDouble(Imported::movedAh).sum() : Double.NaN;
      Integer cycle = own.spanCycle();
      if (cycle == null && (ownCount || whole)) {
        cycle = ownCount ? own.firstCycle() : 1 + before.stream().mapToInt(Imported::cycles).sum();
      }
      db.update(
          "INSERT INTO imported_age VALUES (?, ?, ?, ?)",
          cell,
          start.getKey(),
          start.getValue().equals(at.get(0)) ? 0 : sinceS / DAY_S,
          movedAh);
      db.update(
          "UPDATE checkup SET cycle = ? WHERE cell = ? AND number = ? AND bench_time_s IS NULL",
          cycle,
          cell,
          start.getKey());
    }
  }
}
