package org.cellrig.scheduler.internal.safety;

/** Why a cell is not running its step. Where several hold, the first one listed is shown. */
public enum Halt {
  TRIPPED("tripped", "trip", true),
  STOPPED("stopped", "stopped", true),
  FINISHED("finished", "finished", true),
  INTERRUPTED("interrupted", "interrupted", true),
  UNCONFIRMED("waiting", "unconfirmed", true),
  PAUSED("paused", "paused", false),
  AWAITS_PERSON("waiting", "person", false),
  NO_READING("holding", "hold", false),
  FROZEN_READING("holding", "hold", false),
  NO_TEMPERATURE("holding", "hold", false),
  STORE_FAILING("holding", "hold", false),
  CHAMBER_ASTRAY("holding", "hold", false),
  CHAMBER_WAIT("waiting", "chamber", false),
  MEASURING("waiting", "measuring", false),
  COOLING_DOWN("waiting", "finished", false);

  public final String state;
  public final String endReason;
  public final boolean opensCircuit;

  Halt(String state, String endReason, boolean opensCircuit) {
    this.state = state;
    this.endReason = endReason;
    this.opensCircuit = opensCircuit;
  }

  public boolean isHold() {
    return endReason.equals("hold");
  }

  /** Whether the cell is left alone, and no longer even read. */
  public boolean isFinal() {
    return opensCircuit && this != TRIPPED && this != UNCONFIRMED;
  }

  /** The step under which the time in this halt is logged. */
  public String instruction() {
    return switch (this) {
      case TRIPPED -> "Open circuit (tripped)";
      case UNCONFIRMED -> "Open circuit (waiting for a person to confirm the cell)";
      case CHAMBER_WAIT -> "Rest (waiting for the chamber)";
      case COOLING_DOWN -> "Rest (end of the campaign)";
      default -> "Rest (" + state + ")";
    };
  }

  /** The end reason of that step, when the cell goes on. */
  public String clearedReason() {
    return this == CHAMBER_WAIT ? "soaked" : isHold() ? "cleared" : "resumed";
  }
}
