package org.cellrig.schedules.internal.translation;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Lays blocks out as numbered lines. Of a nest too deep for the format, outer loops are unrolled.
 */
final class Numbering {
  private final Dialect dialect;
  private final List<Line> lines = new ArrayList<>();

  /** For each open scope, the jumps that wait to be told where it ends. */
  private final List<List<IntConsumer>> exits = new ArrayList<>();

  private @Nullable Action last;

  private Numbering(Dialect dialect) {
    this.dialect = dialect;
  }

  static List<Line> of(List<Block> blocks, Dialect dialect) {
    Numbering numbering = new Numbering(dialect);
    numbering.add(blocks, 0);
    return numbering.lines;
  }

  private void add(List<Block> blocks, int level) {
    for (Block block : blocks) {
      if (block instanceof Action action) {
        add(action);
      } else if (block instanceof Block.Scope scope) {
        exits.add(new ArrayList<>());
        add(scope.body(), level);
        exits.remove(exits.size() - 1).forEach(jump -> jump.accept(lines.size()));
      } else if (block instanceof Block.Repeat repeat) {
        add(repeat, level);
      } else if (dialect == Dialect.MACCOR) {
        append(new Line.NextCycle());
      }
    }
  }

  private void add(Block.Repeat repeat, int level) {
    if (repeat.passes() == 1 || depthOf(repeat) > dialect.loopLevels()) {
      for (long pass = 0; pass < repeat.passes(); pass++) {
        add(repeat.body(), level);
      }
      return;
    }
    if (dialect == Dialect.MACCOR) {
      append(new Line.LoopStart(level + 1));
    }
    int first = lines.size();
    add(repeat.body(), level + 1);
    append(new Line.LoopEnd(first, repeat.passes(), level + 1));
  }

  private void add(Action action) {
    last = action;
    Map<Action.Quantity, Integer> next = new EnumMap<>(Action.Quantity.class);
    for (Action.Stop stop : action.stops()) {
      next.put(stop.quantity(), lines.size() + (stop.skipsNext() ? 2 : 1));
      if (stop.loopsLeft() > 0) {
        exits.get(exits.size() - stop.loopsLeft()).add(end -> next.put(stop.quantity(), end));
      }
    }
    append(new Line.Timed(action, next));
  }

  private void append(Line line) {
    lines.add(line);
    if (last == null || lines.size() <= dialect.mostLines()) {
      return;
    }
    throw new Refusal(
        last.source(),
        "by here the protocol needs more than the %s steps of %s, whose loops go %s deep"
            .formatted(dialect.mostLines() + 1, dialect.noun(), dialect.loopLevels()),
        "Split it into several protocols, or use fewer passes of its outer loops");
  }

  private static int depthOf(Block block) {
    if (block instanceof Block.Repeat repeat) {
      return depthOf(repeat.body()) + (repeat.passes() > 1 ? 1 : 0);
    }
    return block instanceof Block.Scope scope ? depthOf(scope.body()) : 0;
  }

  private static int depthOf(List<Block> blocks) {
    return blocks.stream().mapToInt(Numbering::depthOf).max().orElse(0);
  }
}
