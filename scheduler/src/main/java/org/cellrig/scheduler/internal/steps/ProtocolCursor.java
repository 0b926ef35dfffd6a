package org.cellrig.scheduler.internal.steps;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Protocol;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.internal.journal.ChargeMeter;
import org.cellrig.schedules.internal.stretches.Position;
import org.jspecify.annotations.Nullable;

/** A cell's place in a protocol: which step, in which pass of which loops. */
public final class ProtocolCursor {
  /** A loop with no count and no time limit has run away after this many passes... */
  private static final long MOST_PASSES = 10_000;

  /** ...or once this many capacities have gone through the cell. */
  private static final double MOST_CAPACITIES = 20;

  /** The place within the protocol itself, or within one loop. */
  static final class Frame {
    int index;
    long passes;
    double startS;
    double startThroughputAh;
  }

  /** What is saved, to go on from after a restart. */
  public static final class State {
    List<Frame> frames = new ArrayList<>();
  }

  private final List<Frame> frames;
  private final Protocol protocol;
  private final ChargeMeter meter;

  public ProtocolCursor(State state, Protocol protocol, ChargeMeter meter) {
    this.frames = state.frames;
    this.protocol = protocol;
    this.meter = meter;
  }

  /** Differs between two wordings of a protocol. Format 1 knew a test by this. */
  public static int shapeOf(List<Step> steps) {
    int shape = 1;
    for (Step step : steps) {
      shape =
          31 * shape
              + (step instanceof Step.Loop loop ? shapeOf(loop.body()) : textOf(step).hashCode());
    }
    return shape;
  }

  public static String textOf(Step step) {
    return step instanceof Step.Cell cell
        ? cell.text()
        : step instanceof Step.Chamber chamber ? chamber.text() : "repeat";
  }

  public void rewind(double nowS) {
    frames.clear();
    enter(nowS);
    descend(nowS);
  }

  /** The same place, for a step file to begin at. */
  public Position position(double nowS) {
    return new Position(
        protocol.steps(),
        frames.stream()
            .map(frame -> new Position.Frame(frame.index, frame.passes, nowS - frame.startS))
            .toList());
  }

  /** The step to run, which is never a loop. */
  public Step current() {
    return stepAt(frames.size() - 1);
  }

  /**
   * Moves on from a step that has ended.
   *
   * @param met those of its ends that were met
   * @return false if the protocol is over
   */
  public boolean advance(List<End> met, double nowS) {
    for (int depth = 1; depth < frames.size(); depth++) {
      if (loopOf(depth).until().stream()
          .anyMatch(end -> !(end instanceof End.Time) && met.contains(end))) {
        frames.subList(depth, frames.size()).clear();
      }
    }
    while (true) {
      int depth = frames.size() - 1;
      Frame frame = frames.get(depth);
      if (++frame.index < bodyAt(depth).size()) {
        break;
      }
      if (depth == 0) {
        return false;
      }
      frame.passes++;
      if (goesOn(loopOf(depth), frame, nowS)) {
        frame.index = 0;
        break;
      }
      frames.remove(depth);
    }
    descend(nowS);
    return true;
  }

  /** Says which open-ended loop has gone on for far too long, and gives it a fresh allowance. */
  public @Nullable String runaway(double capacityAh) {
    for (int depth = 1; depth < frames.size(); depth++) {
      Step.Loop loop = loopOf(depth);
      Frame frame = frames.get(depth);
      boolean bounded =
          loop.times().isPresent() || loop.until().stream().anyMatch(End.Time.class::isInstance);
      double capacities = (meter.throughputAh() - frame.startThroughputAh) / capacityAh;
      if (!bounded && (frame.passes >= MOST_PASSES || capacities > MOST_CAPACITIES)) {
        String problem =
            "the loop at " + loop.place() + " has not met its end in " + frame.passes + " passes";
        frame.passes = 0;
        frame.startThroughputAh = meter.throughputAh();
        return problem;
      }
    }
    return null;
  }

  private static boolean goesOn(Step.Loop loop, Frame frame, double nowS) {
    return frame.passes < loop.times().orElse(Long.MAX_VALUE)
        && loop.until().stream()
            .noneMatch(
                end ->
                    end instanceof End.Time time
                        && nowS - frame.startS >= time.durationS() - StepRun.INSTANT_S);
  }

  private void descend(double nowS) {
    while (current() instanceof Step.Loop) {
      enter(nowS);
    }
  }

  private void enter(double nowS) {
    Frame frame = new Frame();
    frame.startS = nowS;
    frame.startThroughputAh = meter.throughputAh();
    frames.add(frame);
  }

  private Step stepAt(int depth) {
    return bodyAt(depth).get(frames.get(depth).index);
  }

  private List<Step> bodyAt(int depth) {
    return depth == 0 ? protocol.steps() : loopOf(depth).body();
  }

  private Step.Loop loopOf(int depth) {
    return (Step.Loop) stepAt(depth - 1);
  }
}
