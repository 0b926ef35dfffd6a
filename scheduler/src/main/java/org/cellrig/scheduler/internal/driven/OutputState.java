package org.cellrig.scheduler.internal.driven;

import org.cellrig.drivers.Setpoint;
import org.jspecify.annotations.Nullable;

/** What cellrig knows of a driven output. docs/architecture.md draws it. */
enum OutputState {
  /** No current of ours can flow, but the channel has yet to confirm what it was last told. */
  UNCONFIRMED,
  /** The circuit is open, and the instrument has said so. */
  OFF,
  /** The circuit is closed at no current. */
  RESTING,
  /** The set-point's current flows. */
  ON,
  /** Current may flow that nobody has asked for. Only a confirmed command leads out of it. */
  IN_DOUBT;

  /** Whether the channel is known to be doing what it was last told. */
  boolean confirmed() {
    return this != UNCONFIRMED && this != IN_DOUBT;
  }

  boolean mayFlow() {
    return this == ON || this == IN_DOUBT;
  }

  /** After a gap, a new connection, an arming or a disobedient reading. */
  OutputState doubted() {
    return mayFlow() ? IN_DOUBT : UNCONFIRMED;
  }

  /** While a command is on its way. It may be carried out although its reply is lost. */
  OutputState sending(@Nullable Setpoint setpoint) {
    return after(setpoint) == ON ? IN_DOUBT : doubted();
  }

  /** Once the instrument has confirmed a command. */
  static OutputState after(@Nullable Setpoint setpoint) {
    return setpoint == null ? OFF : setpoint instanceof Setpoint.Rest ? RESTING : ON;
  }
}
