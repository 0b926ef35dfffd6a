package org.cellrig.schedules.internal.stretches;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;

/**
 * A place in a protocol, at a step that is no loop.
 *
 * @param frames the place in the protocol itself, and then in each loop that it is inside
 */
public record Position(List<Step> protocol, List<Frame> frames) {
  /**
   * The place in one list of steps.
   *
   * @param passes how many passes of this loop are complete
   * @param elapsedS the time since this loop began
   */
  public record Frame(int index, long passes, double elapsedS) {}

  /**
   * Where a move leads.
   *
   * @param to empty at the protocol's end
   * @param timedLoop a loop that ends on time and that goes round again on the way there
   */
  record Move(Optional<Position> to, Optional<Step.Loop> timedLoop) {}

  public Position {
    frames = List.copyOf(frames);
  }

  public static Position first(List<Step> protocol) {
    return descended(protocol, new ArrayList<>(List.of(new Frame(0, 0, 0))));
  }

  /** The same place in a protocol that is to run so many times, this one included. */
  public Position inCycles(long times) {
    List<Frame> deeper = new ArrayList<>(frames);
    deeper.add(0, new Frame(0, 0, 0));
    deeper.set(1, new Frame(frames.get(0).index(), 0, 0));
    Step cycles =
        new Step.Loop(protocol, OptionalLong.of(times), List.of(), protocol.get(0).place());
    return new Position(List.of(cycles), deeper);
  }

  Step step() {
    return stepAt(frames.size() - 1);
  }

  /** How many loops it is inside. They are numbered from 1, the outermost first. */
  int depth() {
    return frames.size() - 1;
  }

  Step.Loop loop(int level) {
    return (Step.Loop) stepAt(level - 1);
  }

  boolean beginsPassOf(int level) {
    return frames.subList(level, frames.size()).stream().allMatch(frame -> frame.index() == 0)
        && frames.subList(level + 1, frames.size()).stream().allMatch(frame -> frame.passes() == 0);
  }

  /** A loop as it still has to run, from the start of this pass. */
  Step.Loop restOf(int level) {
    Step.Loop loop = loop(level);
    Frame frame = frames.get(level);
    return new Step.Loop(
        loop.body(),
        loop.times().isEmpty()
            ? loop.times()
            : OptionalLong.of(loop.times().getAsLong() - frame.passes()),
        loop.until().stream()
            .map(
                end ->
                    end instanceof End.Time time
                        ? new End.Time(time.durationS() - frame.elapsedS())
                        : end)
            .toList(),
        loop.place());
  }

  /** The outermost of the first so many loops that one of these steps can end. */
  Optional<Step.Loop> loopEndedBy(List<Step> steps, int levels) {
    List<End> named =
        Step.leaves(steps).stream()
            .flatMap(
                step -> (step instanceof Step.Cell cell ? cell.ends() : List.<End>of()).stream())
            .filter(end -> !(end instanceof End.Time))
            .toList();
    for (int level = 1; level <= levels; level++) {
      if (loop(level).until().stream().anyMatch(named::contains)) {
        return Optional.of(loop(level));
      }
    }
    return Optional.empty();
  }

  /** Moves on from this step, taking every loop that can go round again to do so. */
  Move next() {
    return past(frames.size());
  }

  /** Moves on from a loop that has ended. */
  Move past(int level) {
    List<Frame> moved = new ArrayList<>(frames.subList(0, level));
    for (int depth = level - 1; depth >= 0; depth--) {
      Frame frame = moved.remove(depth);
      if (frame.index() + 1 < bodyAt(depth).size()) {
        moved.add(new Frame(frame.index() + 1, frame.passes(), frame.elapsedS()));
        return new Move(Optional.of(descended(protocol, moved)), Optional.empty());
      } else if (depth > 0 && frame.passes() + 1 < loop(depth).times().orElse(Long.MAX_VALUE)) {
        moved.add(new Frame(0, frame.passes() + 1, frame.elapsedS()));
        return new Move(
            Optional.of(descended(protocol, moved)),
            Optional.of(loop(depth))
                .filter(loop -> loop.until().stream().anyMatch(End.Time.class::isInstance)));
      }
    }
    return new Move(Optional.empty(), Optional.empty());
  }

  private static Position descended(List<Step> protocol, List<Frame> frames) {
    while (new Position(protocol, frames).step() instanceof Step.Loop) {
      frames.add(new Frame(0, 0, 0));
    }
    return new Position(protocol, frames);
  }

  private Step stepAt(int depth) {
    return bodyAt(depth).get(frames.get(depth).index());
  }

  private List<Step> bodyAt(int depth) {
    return depth == 0 ? protocol : loop(depth).body();
  }
}
