package org.cellrig.store.files.internal.following;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.store.files.internal.following.PrivateCopy.LastLine;
import org.cellrig.store.files.internal.following.Snapshot.Value;
import org.cellrig.store.files.internal.readings.Notes;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that come after a bookmark: first in the files that begin as the bookmark's did,
 * and when those have no more, in the next file. Only the folder's thread uses it.
 */
final class FileFollower {
  private static final int BATCH_ROWS = 20_000;

  /** A file that is being rewritten cannot be read for a moment, which is not worth a word. */
  private static final double GRACE_S = 30;

  /** A writer may still flush its old file just after it has opened the next. */
  private static final double HANDOVER_S = 2;

  /** Files that are copied together get their times in any order. */
  private static final long COPIED_TOGETHER_MS = 3_600_000;

  private final WatchedFiles files;
  private final double stoppedAfterS;
  private final DoubleSupplier clockS;
  private final Notices notices;
  private @Nullable Outline newest;
  private @Nullable WatchedFile newestFile;
  private double grewAtS;
  private double seenAtS;

  /**
   * The newest row.
   *
   * @param stopped says so, if the files have stopped growing
   */
  record Present(double timeS, Reading reading, @Nullable String stopped) {}

  /** A file that can be read, as it was. */
  private record Known(WatchedFile file, Outline outline) {}

  FileFollower(WatchedFiles files, double stoppedAfterS, DoubleSupplier clockS, Notices notices) {
    this.files = files;
    this.stoppedAfterS = stoppedAfterS;
    this.clockS = clockS;
    this.notices = notices;
  }

  Present present() throws InstrumentException {
    List<WatchedFile> listed = new ArrayList<>(files.list());
    Collections.reverse(listed);
    for (WatchedFile file : listed) {
      file.refresh(LastLine.LEAVE_OUT);
      if (file.outline().isPresent()) {
        requireReadable(file, GRACE_S);
        return present(file, file.outline().orElseThrow());
      }
    }
    if (newest != null && !hasStopped() && clockS.getAsDouble() - seenAtS < GRACE_S) {
      return new Present(newest.lastS(), newest.last(), null);
    }
    if (!listed.isEmpty()) {
      requireReadable(listed.get(0), 0);
    }
    throw files.noneMatches();
  }

  private Present present(WatchedFile file, Outline outline) {
    seenAtS = clockS.getAsDouble();
    // An export that is made again and again of a test that has ended does not grow.
    boolean grew =
        newest == null || outline.lastS() != newest.lastS() || outline.rows() != newest.rows();
    grewAtS = grew ? seenAtS : grewAtS;
    newest = outline;
    newestFile = file;
    if (!hasStopped()) {
      return new Present(outline.lastS(), outline.last(), null);
    }
    file.refresh(LastLine.TAKE_IF_WHOLE);
    newest = file.outline().orElseThrow();
    String rest = file.isTrimmed() ? ". Its last line is unfinished, and was not taken" : "";
    return new Present(
        newest.lastS(),
        newest.last(),
        file.path()
            + " has stopped growing: no new row for "
            + (stoppedAfterS < 120
                ? Notes.number(stoppedAfterS) + " s"
                : Notes.number(stoppedAfterS / 60) + " min")
            + ". The test, or its export, may have ended"
            + rest);
  }

  private boolean hasStopped() {
    return newest != null && clockS.getAsDouble() - grewAtS >= stoppedAfterS;
  }

  private static void requireReadable(WatchedFile file, double graceS) throws InstrumentException {
    Optional<String> problem = file.problem(graceS);
    if (problem.isPresent()) {
      throw new InstrumentException(InstrumentException.Kind.REFUSED, problem.get());
    }
  }

  FolderChannel.Batch after(String bookmark) throws InstrumentException {
    Bookmark mark = bookmark.isEmpty() ? null : Bookmark.parse(bookmark);
    boolean stopped = hasStopped();
    List<Known> known = new ArrayList<>();
    // While any file is locked or waits to be read, it may be the next, so none is begun.
    boolean complete = true;
    for (WatchedFile file : files.list()) {
      if (mark == null
          || file.modifiedMs() >= mark.modifiedMs() - COPIED_TOGETHER_MS
          || file.name().equals(mark.name())) {
        file.refresh(LastLine.LEAVE_OUT);
        file.outline().ifPresent(outline -> known.add(new Known(file, outline)));
        file.problem(GRACE_S).ifPresent(cause -> notices.say("unread " + file.name(), cause + "."));
        complete &= file.isCurrent() || (file.outline().isPresent() && file.problem(0).isEmpty());
      }
      keepRows(file, mark);
    }
    List<FollowedChannel.Row> rows =
        mark == null
            ? complete
                ? first(known).map(file -> begin(file, null, stopped)).orElse(List.of())
                : List.of()
            : after(mark, known, complete, stopped);
    return new FolderChannel.Batch(bookmark, rows, stopped);
  }

  /** A folder may hold thousands of exports, whose rows cannot all be kept at hand. */
  private void keepRows(WatchedFile file, @Nullable Bookmark mark) {
    boolean followed = mark != null && file.name().equals(mark.name());
    if (!followed && !file.equals(newestFile)) {
      file.release();
    }
  }

  private List<FollowedChannel.Row> after(
      Bookmark mark, List<Known> known, boolean complete, boolean stopped) {
    Optional<Known> same =
        known.stream()
            .filter(each -> each.outline().beginsLike(mark) && each.outline().isAsNewAs(mark))
            .max(
                Comparator.comparing((Known each) -> Math.max(mark.rows(), each.outline().rows()))
                    .thenComparing(Known::outline, Outline.BY_AGE));
    List<Known> later = known.stream().filter(each -> comesAfter(each.outline(), mark)).toList();
    boolean handedOver =
        complete
            && !later.isEmpty()
            && same.stream()
                .allMatch(
                    each -> each.file().isCurrent() && each.file().unchangedS() >= HANDOVER_S);
    known.stream()
        .filter(
            each ->
                each.outline().modifiedMs() > mark.modifiedMs()
                    && !each.outline().beginsLike(mark)
                    && !later.contains(each))
        .forEach(
            each ->
                notices.say(
                    "earlier " + each.file().name(),
                    each.file().name()
                        + " has changed, but it comes before "
                        + mark.name()
                        + " and is not followed. Import it if it has new rows, and narrow the pattern if it is another cell's."));
    if (same.isPresent()) {
      if (handedOver) {
        same.get().file().refresh(LastLine.TAKE);
      }
      List<FollowedChannel.Row> rows = goOn(same.get().file(), mark, handedOver || stopped);
      if (!rows.isEmpty()) {
        return rows;
      }
    }
    Optional<Known> next =
        later.stream()
            .filter(each -> each.outline().goesOnFrom(mark))
            .findFirst()
            .or(() -> first(later));
    return handedOver ? begin(next.orElseThrow(), mark, stopped) : List.of();
  }

  private static boolean comesAfter(Outline file, Bookmark mark) {
    if (file.beginsLike(mark)) {
      return false;
    }
    if (!Double.isNaN(file.startS() - mark.startS())) {
      return file.startS() >= mark.startS();
    }
    return !mark.finished().contains(file.opening(file.rows()))
        && (file.isAsNewAs(mark) || file.goesOnFrom(mark));
  }

  /** The earliest by the files' own dates, or else by when they were written. */
  private static Optional<Known> first(List<Known> files) {
    boolean dated = files.stream().noneMatch(each -> Double.isNaN(each.outline().startS()));
    return files.stream()
        .min(
            Comparator.comparing(
                Known::outline,
                Comparator.comparingDouble((Outline each) -> dated ? each.startS() : 0)
                    .thenComparing(Outline.BY_AGE)));
  }

  /** The rows that a file which begins as the bookmark's did has after it. */
  private List<FollowedChannel.Row> goOn(WatchedFile file, Bookmark mark, boolean finished) {
    Snapshot rows = file.snapshot().filter(it -> it.outline().beginsLike(mark)).orElse(null);
    if (rows == null) {
      return List.of();
    }
    Outline outline = rows.outline();
    int last = mark.rows() - 1;
    if (last < outline.rows()
        && rows.get(last, Value.VOLTAGE) == mark.voltageV()
        && rows.get(last, Value.TIME) == mark.timeS()) {
      return batch(rows, mark.rows(), mark, mark.finished(), finished);
    }
    int found = rows.find(mark.timeS(), 0, mark.voltageV());
    if (found < 0 && outline.lastS() < mark.timeS()) {
      if (finished) {
        notices.say(
            "shorter " + file.name(),
            file.name()
                + " begins as before, but ends before the rows that are logged already. Nothing more is taken until it passes them.");
      }
      return List.of();
    }
    boolean oneTest =
        Math.abs(outline.startS() - mark.startS()) <= 1 || file.name().equals(mark.name());
    if (found < 0 && !oneTest) {
      return begin(new Known(file, outline), mark, finished);
    }
    notices.say(
        "changed " + file.name(),
        file.name()
            + " now reads differently in rows that are logged already. They stay as they are, and it is followed on from "
            + Notes.number(mark.timeS())
            + " s; import it to have its present values.");
    int from = found + 1;
    while (found < 0 && from < outline.rows() && rows.get(from, Value.TIME) <= mark.timeS()) {
      from++;
    }
    return batch(rows, from, mark, mark.finished(), finished);
  }

  /** The rows of another file, less those at its start that the last one had too. */
  private List<FollowedChannel.Row> begin(Known file, @Nullable Bookmark mark, boolean stopped) {
    Snapshot rows = file.file().snapshot().orElse(null);
    if (rows == null) {
      return List.of();
    }
    Outline outline = rows.outline();
    boolean finished = stopped || (newestFile != null && !file.file().equals(newestFile));
    if (mark == null) {
      return batch(rows, 0, null, List.of(), finished);
    }
    double wallS =
        mark.startS() + mark.timeS() - mark.firstS() - outline.startS() + outline.firstS();
    // An export of the last so many hours begins later, but not after the bookmark.
    boolean window = outline.firstS() > mark.firstS() + Math.max(60, 2 * mark.intervalS());
    int found =
        window
            ? rows.find(mark.timeS(), 0, mark.voltageV())
            : Double.isNaN(wallS) ? -1 : rows.find(wallS, 0.01, mark.voltageV());
    if (window && outline.lastS() < mark.timeS() && !finished) {
      return List.of();
    }
    List<FollowedChannel.Row> batch =
        batch(rows, found + 1, mark, mark.finishedWithThis(), finished);
    if (!batch.isEmpty() && found < 0 && outline.firstS() < mark.timeS()) {
      notices.say(
          "new " + outline.name() + outline.opening(1),
          "Time starts again in "
              + outline.name()
              + ", which is followed as this cell's next test.");
    }
    return batch;
  }

  private static List<FollowedChannel.Row> batch(
      Snapshot rows, int from, @Nullable Bookmark mark, List<Integer> before, boolean finished) {
    Outline file = rows.outline();
    int to = Math.min(from + BATCH_ROWS, finished ? file.rows() : file.settledRows());
    // Each file counts charge from its own start, and a longer one may be counted differently.
    double shiftAh =
        mark == null ? 0 : mark.counterAh() - rows.get(Math.max(0, from - 1), Value.COUNTER);
    if (mark != null && from == 0 && file.goesOnFrom(mark)) {
      shiftAh += rows.get(0, Value.CURRENT) * (file.firstS() - mark.timeS()) / 3600;
    }
    List<FollowedChannel.Row> batch = new ArrayList<>();
    double lastS = mark == null ? file.firstS() : mark.timeS();
    for (int row = from; row < to; row++) {
      double timeS = rows.get(row, Value.TIME);
      Reading reading = rows.reading(row, Double.isNaN(shiftAh) ? 0 : shiftAh);
      boolean complete =
          row > 0 ? rows.get(row, Value.GAP) == 0 : mark == null || file.goesOnFrom(mark);
      Bookmark taken =
          new Bookmark(
              file.name(),
              file.modifiedMs(),
              file.firstS(),
              file.openingV()[0],
              file.opening(row + 1),
              file.startS(),
              row + 1,
              timeS,
              reading.voltageV(),
              Math.max(0, timeS - lastS),
              reading.counterAh(),
              before);
      batch.add(
          new FollowedChannel.Row(
              taken.text(),
              timeS,
              (int) rows.get(row, Value.STEP),
              (int) rows.get(row, Value.CYCLE),
              complete,
              reading));
      lastS = timeS;
    }
    return batch;
  }

  void release() {
    files.release();
  }
}
