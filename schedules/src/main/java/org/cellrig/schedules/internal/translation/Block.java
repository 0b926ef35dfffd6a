package org.cellrig.schedules.internal.translation;

import java.util.List;

/** A part of a schedule before its steps are numbered. */
sealed interface Block permits Action, Block.Repeat, Block.Scope, Block.NextCycle {
  /** The same steps, so many times in all. */
  record Repeat(List<Block> body, long passes) implements Block {}

  /** All that one of the protocol's loops has become. A stop that leaves the loop goes past it. */
  record Scope(List<Block> body) implements Block {}

  /** The end of an aging cycle. */
  record NextCycle() implements Block {}
}
