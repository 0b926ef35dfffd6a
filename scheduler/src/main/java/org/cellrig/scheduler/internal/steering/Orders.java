package org.cellrig.scheduler.internal.steering;

import org.cellrig.scheduler.Steering;
import org.jspecify.annotations.Nullable;

/** A campaign that takes every kind of order, here or in another process. */
public interface Orders extends Steering {
  /** Carries out an order, and waits a few seconds for its effect. */
  Answer obey(Order order);

  @Override
  default Reply send(Command command, @Nullable String cell) {
    return obey(Order.of(command, cell)).reply();
  }
}
