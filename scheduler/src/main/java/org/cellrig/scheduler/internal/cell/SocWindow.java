package org.cellrig.scheduler.internal.cell;

import org.cellrig.protocols.Drive;
import org.cellrig.scheduler.internal.steps.StepRun;

/**
 * Keeps cycles that move by amounts where they began. What one step overshoots or falls short, the
 * next makes up for, so that no error adds up over hundreds of cycles.
 */
final class SocWindow {
  /** A window that reaches a cut-off sooner than this has not drifted there: it is too wide. */
  private static final int CLEAR_CYCLES = 5;

  private double surplusAh;
  private int clearCycles;
  private boolean touched;

  void reset() {
    surplusAh = 0;
    clearCycles = 0;
    touched = false;
  }

  void begins(StepRun step) {
    if (!step.rests()) {
      step.carry(surplusAh);
    }
  }

  void ended(StepRun step, StepRun.Outcome outcome) {
    if (!(step.step().drive() instanceof Drive.Rest)) {
      boolean cutOff = outcome.reason().endsWith("cut-off");
      boolean byAmount = outcome.reason().equals("soc") || outcome.reason().equals("charge");
      // A step that its own time has ended was not meant to move its whole amount.
      surplusAh = byAmount || cutOff || outcome.reason().equals("skipped") ? step.surplusAh() : 0;
      touched |= cutOff;
    }
  }

  /** Notes a cycle's end, and says whether the window has drifted into a cut-off. */
  boolean drifted() {
    boolean drifted = touched && clearCycles >= CLEAR_CYCLES;
    clearCycles = touched ? 0 : clearCycles + 1;
    touched = false;
    return drifted;
  }
}
