package org.cellrig.schedules.internal.stretches;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;
import org.cellrig.schedules.internal.translation.CellState;
import org.cellrig.schedules.internal.translation.Refusal;
import org.cellrig.schedules.internal.translation.Schedule;
import org.cellrig.schedules.internal.translation.Target;
import org.cellrig.schedules.internal.translation.Translator;
import org.jspecify.annotations.Nullable;

/**
 * Fills one step file from a place in a protocol, up to the first thing that cellrig must decide.
 *
 * <p>A file does not end at the step that may end a loop, but after the rest that follows it. So
 * the start of that rest is recorded, and no current flows that the protocol would not have asked
 * for, however long cellrig takes to look.
 */
public final class StretchPlanner {
  private static final double LEAST_S = 0.1;
  private static final double LEAST_AH = 1e-9;

  /** A step or a whole loop in the file, and the place at which it begins. */
  private record Part(Step step, Position from) {}

  private final String name;
  private final Target target;
  private final CellState cell;
  private final List<Part> parts = new ArrayList<>();
  private @Nullable Refusal refusal;

  /** Makes a planner for one file. */
  public StretchPlanner(String name, Target target, CellState cell) {
    this.name = name;
    this.target = target;
    this.cell = cell;
  }

  /**
   * Says where a protocol is cut, apart from at its ends.
   *
   * @throws Refusal if a step cannot be written, or a cut would break up a pulse
   */
  public static List<String> seams(List<Step> protocol, Target target, double channelMaxA) {
    Set<String> seams = new LinkedHashSet<>();
    Set<List<Integer>> seen = new HashSet<>();
    Deque<Position> starts = new ArrayDeque<>(List.of(Position.first(protocol)));
    // When a file is written, the cell's SOC and voltage are known. Which they are moves no cut.
    CellState known =
        new CellState(0.5, (target.cell().fullV() + target.cell().emptyV()) / 2, 0, channelMaxA);
    while (!starts.isEmpty()) {
      Position start = starts.remove();
      if (!seen.add(start.frames().stream().map(Position.Frame::index).toList())) {
        continue;
      }
      if (waits(start.step())) {
        start.next().to().ifPresent(starts::add);
      } else {
        Optional<Stretch.Seam> seam =
            new StretchPlanner("", target, known).from(start, 0, 0).seam();
        seam.ifPresent(found -> seams.add(found.description()));
        seam.ifPresent(found -> starts.add(found.next()));
      }
      for (int level = 1; level <= start.depth(); level++) {
        start.past(level).to().ifPresent(starts::add);
      }
    }
    return List.copyOf(seams);
  }

  /**
   * Plans the file that begins at a step, of which some may be done. It is none that {@link
   * #waits}.
   *
   * @throws Refusal if the step cannot be written, or a cut would break up a pulse
   */
  public Stretch from(Position start, double elapsedS, double movedAh) {
    Position here = start;
    while (true) {
      if (waits(here.step())) {
        return cut(
            here,
            here.step() instanceof Step.Chamber ? "to set the chamber" : "to wait for a person",
            false);
      }
      boolean begun = parts.isEmpty() && elapsedS > 0;
      Position.Move move = begun ? null : addWholeLoop(here);
      Optional<Step.Loop> decided = Optional.empty();
      if (move == null) {
        Step.Cell step = (Step.Cell) here.step();
        if (!add(begun ? restOf(step, elapsedS, movedAh) : step, here)) {
          return cutAtOrBefore(here);
        }
        decided = here.loopEndedBy(List.of(step), here.depth());
        move = here.next();
      }
      decided = decided.or(move::timedLoop);
      if (move.to().isEmpty()) {
        return new Stretch(schedule(), false, Optional.empty());
      }
      here = move.to().get();
      if (decided.isPresent()) {
        return cutToDecide(decided.get(), here);
      }
    }
  }

  /** Adds the outermost loop that begins a pass here and needs no decision, and moves past it. */
  private Position.@Nullable Move addWholeLoop(Position here) {
    for (int level = 1; level <= here.depth(); level++) {
      if (here.beginsPassOf(level)
          && Step.leaves(here.loop(level).body()).stream().noneMatch(StretchPlanner::waits)
          && here.loopEndedBy(here.loop(level).body(), level - 1).isEmpty()
          && add(here.restOf(level), here)) {
        return here.past(level);
      }
    }
    return null;
  }

  private boolean add(Step step, Position from) {
    parts.add(new Part(step, from));
    try {
      schedule();
      return true;
    } catch (Refusal refused) {
      parts.remove(parts.size() - 1);
      refusal = refused;
      return false;
    }
  }

  private Stretch cutToDecide(Step.Loop loop, Position next) {
    String why = "to see whether the loop at " + loop.place() + " has ended";
    if (!rests(last()) && rests(next.step())) {
      if (!add(next.step(), next)) {
        return cutAtOrBefore(next);
      }
      Optional<Position> after = next.next().to();
      return after.isEmpty()
          ? new Stretch(schedule(), true, Optional.empty())
          : cut(after.get(), why, true);
    } else if (!mayCutBefore(next.step())) {
      throw new Refusal(
          last(),
          "a step file must end after it, " + why + ", and that would put a rest beside a pulse",
          "Put a rest after this step, or give the loop a number of passes");
    }
    return cut(next, why, false);
  }

  /** Ends the file before a step that does not fit in it, or at the last good place before that. */
  private Stretch cutAtOrBefore(Position unfit) {
    Position next = unfit;
    while (!parts.isEmpty() && !mayCutBefore(next.step())) {
      next = parts.remove(parts.size() - 1).from();
    }
    if (parts.isEmpty() && refusal != null) {
      throw refusal;
    }
    return cut(
        next,
        "since the file is full, or the next step depends on the cell's SOC or voltage",
        false);
  }

  /** A cut must not cost a pulse its neighbour, nor a timed rest its beginning. */
  private boolean mayCutBefore(Step next) {
    return rests(last()) || waits(next) || !(rests(next) || isPulse(last()) || isPulse(next));
  }

  private Stretch cut(Position next, String why, boolean spareRest) {
    String description =
        "after %s (%s), %s%s"
            .formatted(
                Refusal.nameOf(last()),
                last().place(),
                why,
                spareRest ? ". That rest also runs in the loop's last pass" : "");
    return new Stretch(schedule(), spareRest, Optional.of(new Stretch.Seam(description, next)));
  }

  private Schedule schedule() {
    return new Translator(target, cell)
        .afterShortRest(name, parts.stream().map(Part::step).toList());
  }

  private Step last() {
    List<Step> leaves = Step.leaves(List.of(parts.get(parts.size() - 1).step()));
    return leaves.get(leaves.size() - 1);
  }

  private Step.Cell restOf(Step.Cell step, double elapsedS, double movedAh) {
    List<End> ends = new ArrayList<>();
    for (End end : step.ends()) {
      double wholeAh =
          end instanceof End.ChargeMoved moved
              ? moved.chargeAh()
              : end instanceof End.SocMoved share
                  ? share.fraction() * target.capacityAh()
                  : Double.NaN;
      if (end instanceof End.Time time) {
        ends.add(new End.Time(Math.max(LEAST_S, time.durationS() - elapsedS)));
      } else {
        ends.add(
            Double.isNaN(wholeAh)
                ? end
                : new End.ChargeMoved(Math.max(LEAST_AH, wholeAh - Math.abs(movedAh))));
      }
    }
    return new Step.Cell(step.text(), step.drive(), ends, step.periodS(), step.place());
  }

  /** Whether a step waits for the chamber or a person, which is done between files. */
  public static boolean waits(Step step) {
    return !(step instanceof Step.Cell each) || each.ends().contains(new End.Resumed());
  }

  private static boolean rests(Step step) {
    return step instanceof Step.Cell each && each.drive() instanceof Drive.Rest && !waits(step);
  }

  private static boolean isPulse(Step step) {
    return step instanceof Step.Cell each
        && !rests(step)
        && each.ends().stream()
            .anyMatch(end -> end instanceof End.Time time && time.durationS() <= CellState.PULSE_S);
  }
}
